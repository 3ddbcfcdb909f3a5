// The notes are as in blocks.c.
#include <cstdlib>
#include <list>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>
#define KEEP(p) __asm__ volatile("" : : "r"(p) : "memory")
namespace geo {
struct Point { double x, y; };
}
struct Base { long kind; };
struct Derived : Base { long extra; };
struct Grid {
  std::vector<geo::Point> cells;
  long *sums;
  explicit Grid(int n) : cells(n), sums(new long[n]) {}
  void add() { cells.push_back({1, 2}); } // => cells:Point
};
struct Named { std::vector<geo::Point> points; long id; };
template <class T> struct Pool {
  using value_type = T;
  T *allocate(size_t n) { return (T *)std::malloc(n * sizeof(T)); }
  void deallocate(T *block, size_t) { std::free(block); }
};
template <class T> T *make(int n) { return new T[n]; }
static std::vector<Derived> load(int n) {
  std::vector<Derived> loaded;
  loaded.reserve(n);
  return loaded;
}

int main(int argc, char **) {
  int n = argc * 8;
  std::vector<long> from(n), to(n); // => from to
  std::vector<geo::Point> points(n); // => points:Point
  std::vector<geo::Point *> pointers(n); // => pointers
  std::unordered_map<unsigned, geo::Point> counts;
  counts[n].x += from[0]; // => counts
  double seen = counts[n + 1].y; // => counts
  std::list<geo::Point> chain;
  chain.push_back({1, 2}); // => chain
  auto one = std::make_unique<Derived>(); // => one:Derived
  auto several = std::make_unique<geo::Point[]>(n); // => several:Point
  auto shared = std::make_shared<geo::Point>(); // => shared
  std::unique_ptr<Base> held(new Derived); // => held:Derived
  Base *base = new Derived(); // => base:Derived
  auto *row = new geo::Point[n]; // => row:Point
  auto **rows = new geo::Point *[n]; // => rows
  auto *cast = static_cast<geo::Point *>(std::malloc(n * sizeof(geo::Point))); // => cast:Point
  Derived *made = make<Derived>(n); // => made:Derived
  Grid grid(n); // => grid.cells:Point grid.sums
  grid.add();
  auto input = load(n); // => input:Derived
  std::string text(n * 8, 'x'); // => text
  std::vector<geo::Point, Pool<geo::Point>> pooled(n); // => pooled:Point
  Named first;
  first.points.resize(n); // => points:Point
  KEEP(&first);
  Named second = first; // => second:Point
  KEEP(&pooled);
  KEEP(&second);
  void *all[] = {&from, &to,   &points, &pointers, &counts, &seen, &chain, &one,  &several, &shared,
                 &held, base, row,     rows,      cast,    made,  &grid,  &input, &text};
  KEEP(all);
}
