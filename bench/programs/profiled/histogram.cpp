// The standard library's hash table, with a node for each key.
#include <unordered_map>
#include <vector>

int main() {
  std::vector<unsigned> samples(500000);
  unsigned state = 7;
  for (unsigned &sample : samples) sample = (state = state * 69069 + 1) >> 16;
  std::unordered_map<unsigned, int> histogram;
  for (unsigned sample : samples) histogram[sample]++;
  return histogram.empty();
}
