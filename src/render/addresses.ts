/** Whether an address names a scheme or a host, rather than a file beside the notebook. */
export function isAbsoluteUrl(address: string): boolean {
  return /^([a-z][a-z\d+.-]*:|[\\/]{2})/i.test(address);
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** An address as a browser reads it, if following it can do no more than open a page. */
export function harmlessAddress(written: string): string | undefined {
  // eslint-disable-next-line no-control-regex -- browsers skip these, so they could hide a scheme
  const address = written.replace(/[\x00-\x1f]/g, "").trim();
  // From a page on disk, two slashes would name a network share.
  if (/^[\\/]{2}/.test(address)) return `https://${address.slice(2)}`;
  return !isAbsoluteUrl(address) || /^(https?|ftp|mailto|tel):/i.test(address) ? address : undefined;
}
