// C11's threads, which the C library builds on pthreads without calling their public names.
#if __has_include(<threads.h>)
#include <threads.h>

static int as_c11(int failure) { return !failure ? thrd_success : failure == EBUSY ? thrd_busy : failure == ETIMEDOUT ? thrd_timedout : thrd_error; }

// An int is returned in the register that a pointer would be.
int thrd_create(thrd_t *handle, thrd_start_t start, void *argument) {
  return as_c11(pthread_create(handle, NULL, (void *(*)(void *))(void (*)(void))start, argument));
}

int thrd_join(thrd_t handle, int *result) {
  void *returned = NULL;
  int failure = pthread_join(handle, &returned);
  if (result) *result = (int)(intptr_t)returned;
  return as_c11(failure);
}

int thrd_sleep(const struct timespec *span, struct timespec *left) { return nanosleep(span, left); }
void thrd_yield(void) { sched_yield(); }
void call_once(once_flag *flag, void (*action)(void)) { pthread_once((pthread_once_t *)flag, action); }
int mtx_lock(mtx_t *lock) { return as_c11(pthread_mutex_lock((pthread_mutex_t *)lock)); }
int mtx_trylock(mtx_t *lock) { return as_c11(pthread_mutex_trylock((pthread_mutex_t *)lock)); }
int mtx_unlock(mtx_t *lock) { return as_c11(pthread_mutex_unlock((pthread_mutex_t *)lock)); }
int cnd_signal(cnd_t *condition) { return as_c11(pthread_cond_signal((pthread_cond_t *)condition)); }
int cnd_broadcast(cnd_t *condition) { return as_c11(pthread_cond_broadcast((pthread_cond_t *)condition)); }
int cnd_wait(cnd_t *condition, mtx_t *lock) { return as_c11(pthread_cond_wait((pthread_cond_t *)condition, (pthread_mutex_t *)lock)); }

int cnd_timedwait(cnd_t *condition, mtx_t *lock, const struct timespec *deadline) {
  return as_c11(pthread_cond_timedwait((pthread_cond_t *)condition, (pthread_mutex_t *)lock, deadline));
}
#endif
