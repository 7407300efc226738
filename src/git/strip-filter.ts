/** nbpair's filter, as an attribute names it, and the key under which git's config has its command. */
export const STRIP_FILTER = { name: "nbpair-strip", commandKey: "filter.nbpair-strip.process" } as const;
