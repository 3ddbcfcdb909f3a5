// An array of structs against a struct of arrays
// Summing one field of each struct loads the other seven as well.
#include <stdio.h>
#include <stdlib.h>

#define COUNT 20000
#define PASSES 10

struct particle { double x, y, z, vx, vy, vz, charge, mass; };
struct swarm { double *x, *y, *z, *vx, *vy, *vz, *charge, *mass; };

static double weigh_structs(const struct particle *particles) {
  double total = 0;
  for (int i = 0; i < COUNT; i++)
    total += particles[i].mass;
  return total;
}

static double weigh_arrays(const struct swarm *swarm) {
  double total = 0;
  for (int i = 0; i < COUNT; i++)
    total += swarm->mass[i];
  return total;
}

int main(void) {
  struct particle *particles = calloc(COUNT, sizeof *particles);
  struct swarm swarm = {0};
  swarm.mass = calloc(COUNT, sizeof(double));

  double total = 0;
  for (int pass = 0; pass < PASSES; pass++) {
    particles[pass].mass = swarm.mass[pass] = 1;
    total += weigh_structs(particles) + weigh_arrays(&swarm);
  }
  printf("total = %.0f\n", total);
}
