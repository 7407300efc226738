const LONGEST_POINTER = 1024;
const POINTER = /^(version https:\/\/git-lfs|\/annex\/objects\/)/;

/** Whether a blob only names content that Git LFS or git-annex keeps elsewhere. */
export function isPointer(blob: Uint8Array): boolean {
  return POINTER.test(Buffer.from(blob.subarray(0, LONGEST_POINTER)).toString());
}
