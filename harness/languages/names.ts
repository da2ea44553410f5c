/** The names that `poisk new --lang` takes. Apart from the table, so that `poisk --help` loads none of it. */
export const LANGUAGE_NAMES = ["ts", "python", "c", "fortran", "octave", "r"] as const;
export type LanguageName = (typeof LANGUAGE_NAMES)[number];
