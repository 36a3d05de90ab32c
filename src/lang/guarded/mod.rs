use crate::language::Language;

pub static LANGUAGE: Language = Language {
    name: "guarded",
    title: "",
    summary: "",
    views: &[],
    options: &[],
    keywords: &[],
    symbols: &[],
    syntax: &[],
    rules: &[],
    verbs: &[],
    reduction: None,
};
