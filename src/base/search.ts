/** The last of `count` indexes for which `holds` does, or -1. It must hold for a prefix of them. */
export function lastTrue(count: number, holds: (index: number) => boolean): number {
  let [least, most] = [-1, count - 1];
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (holds(middle)) least = middle;
    else most = middle - 1;
  }
  return least;
}
