use crate::language::{Language, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "fomega",
    title: "fomega",
    summary: "",
    subject: Subject::Types,
    views: &[View::Result],
    options: &[],
    keywords: &[],
    symbols: &[],
    syntax: &[],
    rules: &[],
    verbs: &[],
    reduction: None,
};
