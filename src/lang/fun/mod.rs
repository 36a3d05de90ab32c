use crate::language::{Language, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "fun",
    title: "fun",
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
