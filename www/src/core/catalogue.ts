// What the core says of its languages, asked when the site is built. Everything on the page that depends on a
// language comes from here.

export const [LANGUAGES, COMMON_OPTIONS] = CATALOGUE;

/** The language of a name, as it is written after `#lang`. */
export function languageCalled(name: string | undefined): (typeof LANGUAGES)[number] | undefined {
  return LANGUAGES.find((language) => language.name === name?.toLowerCase());
}
