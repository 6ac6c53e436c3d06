// The flags of an entry of page-group.ts. The kernel reads this file too.
export const ENTRY_HAS_REDIRECT = 1;
export const ENTRY_HAS_NAMESPACE = 2;
