/** How many items at the start of two lists are alike, and how many of the others at the end. `j` is `b`'s index. */
export function equalEnds<A, B>(
  a: readonly A[],
  b: readonly B[],
  isAlike: (a: A, b: B, j: number) => boolean = Object.is,
): { head: number; tail: number } {
  const most = Math.min(a.length, b.length);
  let head = 0;
  let tail = 0;
  while (head < most && isAlike(a[head] as A, b[head] as B, head)) head++;
  for (let j = b.length - 1; head + tail < most && isAlike(a[a.length - 1 - tail] as A, b[j] as B, j); j--) tail++;
  return { head, tail };
}
