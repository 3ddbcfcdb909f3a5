// Prints where its variables and their fields are, by its own account.
#include <atomic>
#include <cstddef>
#include <cstdio>
#include <mutex>
#include <string>
#define KEEP(p) __asm__ volatile("" : : "r"(p) : "memory")
#define APART __attribute__((noinline))
struct Vec { float x, y; };
struct Empty {};
struct Base { long id; };
struct Body : Empty, Base {
  static int made;
  Vec at;
  Vec path[3];
  union { int whole; short half; };
  union { long number; char text[12]; } value;
  unsigned char low : 3, high : 5;
  std::atomic<long> hits;
  std::string name;
  std::mutex lock;
  void step();
};
struct Huge { char bytes[70000]; int after; };
int Body::made;
namespace world { Body bodies[4]; }
namespace { Huge huge; }
const short squares[300] = {0, 1, 4};
thread_local long mine[40];
extern "C" char __executable_start;
static char *top;

static void global(const char *name, const void *start, size_t size) {
  std::printf("global %s %td %zu\n", name, (const char *)start - &__executable_start, size);
}
static void local(const char *owner, const char *name, const void *start, size_t size) {
  std::printf("local %s %s %td %zu\n", owner, name, (const char *)start - top, size);
}
static void field(const char *name, const void *start, size_t size) {
  std::printf("field %s %td %zu\n", name, (const char *)start - (char *)world::bodies, size);
}
#define GLOBAL(name) global(#name, &name, sizeof name)
#define LOCAL(owner, name) local(#owner, #name, &name, sizeof name)
#define FIELD(name) field(#name, &world::bodies->name, sizeof world::bodies->name)

APART void Body::step() {
  static long calls[8];
  GLOBAL(calls);
  auto twice = [](long &count) APART { count *= 2; };
  twice(calls[id]);
}
APART void many(long a, long, long, long, long, long, long g, long h) { KEEP(a + g + h); }
static inline __attribute__((always_inline)) void inlined() {
  char buffer[3000];
  LOCAL(plain, buffer);
}
extern "C" APART void plain(int n) {
  Vec grid[40][50];
  int few[4];
  LOCAL(plain, grid);
  KEEP(few);
  inlined();
  many(n, n, n, n, n, n, n + 1, n + 2);
  KEEP(grid);
}
extern "C" APART void realigned(int n) {
  alignas(256) char page[4096];
  LOCAL(realigned, page);
  KEEP(n);
}
extern "C" APART void varying(int n) {
  char some[n * 2000];
  long fixed[500];
  LOCAL(varying, fixed);
  KEEP(some);
}

int main(int argc, char **) {
  GLOBAL(world::bodies), GLOBAL(huge), GLOBAL(squares), GLOBAL(Body::made);
  Body &body = *world::bodies;
  FIELD(id), FIELD(at.x), FIELD(at.y), FIELD(path);
  field("whole|half", &body.whole, sizeof body.whole);
  FIELD(value);
  field("low|high", &body.value + 1, 1);
  FIELD(hits), FIELD(name), FIELD(lock);
  body.step();
  KEEP(mine);
  __asm__ volatile("mov %%rsp, %0" : "=m"(top) : : "memory");
  plain(argc), realigned(argc), varying(argc);
  KEEP(top);
}
