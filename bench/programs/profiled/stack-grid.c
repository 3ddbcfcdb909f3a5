// A large local array, read down its columns.
int main(int count, char **words) {
  unsigned pixels[480][640];
  for (unsigned y = 0; y < 480; y++)
    for (unsigned x = 0; x < 640; x++) pixels[y][x] = x * count + y;
  unsigned digest = 0;
  for (unsigned x = 0; x < 640; x++)
    for (unsigned y = 0; y < 480; y++) digest = digest * 31 + pixels[y][x];
  return digest == 1;
}
