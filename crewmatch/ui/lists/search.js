// Finds people by part of any of the search terms that Python gives for each.

// How well a typed word fits a term, best first.
const WHOLE = 0;
const START = 1;
const INSIDE = 2;
const NO_FIT = 3;

// The same as `search_words` in Python, which made the terms.
export function searchWords(text) {
  return text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").match(/[\p{L}\p{N}]+/gu) ?? [];
}

function fitOfWord(word, terms) {
  if (terms.includes(word)) return WHOLE;
  if (terms.some((term) => term.startsWith(word))) return START;
  return terms.some((term) => term.includes(word)) ? INSIDE : NO_FIT;
}

// Returns the indices of those whom every typed word fits, best first, and whether the first fits better than the rest.
export function search(people, text) {
  const words = searchWords(text);
  const fits = people.map(({ terms }) => Math.max(WHOLE, ...words.map((word) => fitOfWord(word, terms))));
  const found = [...people.keys()].filter((at) => fits[at] !== NO_FIT).toSorted((one, other) => fits[one] - fits[other]);
  return { found, isClear: words.length > 0 && found.length > 0 && fits[found[0]] !== fits[found[1]] };
}
