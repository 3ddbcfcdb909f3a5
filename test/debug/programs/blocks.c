/* After `=>` stand the names of the blocks that a line makes, each with the struct that it holds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define KEEP(p) __asm__ volatile("" : : "r"(p) : "memory")
#define NEW(T, n) ((T *)xmalloc((n) * sizeof(T)))
#define RESIZE(p, n) ((p) = realloc(p, (n) * sizeof *(p)))
struct point { double x, y; };
typedef struct node { struct node *next; long key; } Node;
typedef struct { int count, room; struct point *items; } List;
typedef struct { long rows; double *cells; } Matrix;
struct text { long length, hash; char letters[]; };
struct header { long kind, size; };
struct shape { struct header header; double width, height; };
struct pool { char *next; };
static struct point *corners;

__attribute__((noinline)) static void *xmalloc(size_t bytes) {
  void *block = malloc(bytes);
  if (!block) abort();
  return block;
}
static void *zeroed(size_t bytes) { return memset(xmalloc(bytes), 0, bytes); }
static void *behind_header(size_t bytes) {
  char *raw = xmalloc(bytes + 16);
  return raw + 16;
}
static int fill(void **out, size_t bytes) {
  *out = malloc(bytes);
  return *out != NULL;
}
static Node *new_node(long key) {
  Node *node = xmalloc(sizeof *node); // => node:node
  node->key = key;
  return node;
}
static Matrix *new_matrix(long n) {
  Matrix *m = xmalloc(sizeof(Matrix));
  m->cells = zeroed(n * n * sizeof(double));
  return m;
}
static void grow(List *list) {
  list->items = realloc(list->items, (list->room + 4) * sizeof *list->items); // => items:point
}
static void *from_pool(struct pool *pool, size_t bytes) {
  if (!pool->next) pool->next = malloc(4096); // => next
  pool->next += bytes;
  return pool->next - bytes;
}
static void *from_arena(size_t bytes) {
  static char *unused;
  char *chunk = malloc(4096); // => chunk
  unused = chunk + bytes;
  KEEP(unused);
  return chunk;
}
__attribute__((noinline)) static Matrix *around(void *cells) {
  static Matrix only;
  only.cells = cells;
  return &only;
}
static int count_keys(int n) {
  long *keys = xmalloc(n * sizeof(long)); // => keys
  KEEP(keys);
  return keys[0] == n;
}

int main(int argc, char **argv) {
  int n = argc * 8;
  struct point *points = xmalloc(n * sizeof *points); // => points:point
  double *weights = zeroed(n * sizeof *weights); // => weights
  int *a = malloc(n), *b = malloc(n); // => a b
  corners = // A comment = nothing.
      calloc(n, sizeof(struct point)); // => corners:point
  Node *head = new_node(1); // => head:node
  head->next = new_node(2); // => next:node
  KEEP(new_node(3));
  Matrix *left = new_matrix(n); // => left:Matrix left.cells
  Matrix *right = new_matrix(n); // => right:Matrix right.cells
  List list = {0};
  grow(&list);
  List other = {.count = n, .items = malloc(n * sizeof(struct point))}; // => items:point
  struct point *many = NEW(struct point, n); // => many:point
  size_t bytes = n * sizeof(struct point);
  struct point *sized = malloc(bytes); // => sized:point
  struct point *aligned, *filled;
  if (posix_memalign((void **)&aligned, 64, n * sizeof *aligned)) return 1; // => aligned:point
  fill((void **)&filled, n * sizeof *filled); // => filled:point
  Node **table = calloc(n, sizeof *table); // => table
  if (!(table[0] = malloc(sizeof(Node)))) return 1; // => table:node
  struct text *text = malloc(sizeof *text + 4 * n); // => text
  struct header *packet = malloc(sizeof(struct header) + n * 4); // => packet
  struct header *mixed = malloc(sizeof(struct header) + n * sizeof(struct point)); // => mixed
  struct header *base = malloc(sizeof(struct shape)); // => base:shape
  ((struct shape *)base)->width = n;
  struct shape square = *(struct shape *)base;
  KEEP(&square);
  struct header *unknown = malloc(n * 8); // => unknown
  struct point *moved = behind_header(n * sizeof *moved); // => moved
  struct pool pool = {0};
  Node *pooled = from_pool(&pool, sizeof(Node));
  struct point *piece = from_arena(n * sizeof *piece);
  Matrix *outer = around(malloc(16)); // => outer
  RESIZE(weights, 2 * n); // => weights
  KEEP(piece);
  KEEP(outer);
  char *copy = strdup(argv[0]); // => copy
  KEEP(xmalloc(n)); // => heap
  int found = count_keys(n);
  void *all[] = {points, weights, a,     b,    corners, head,  left, right,   &list, &other, many, sized,
                 aligned, filled, table, text, packet,  mixed, base, unknown, moved, pooled, copy, &found};
  KEEP(all);
}
