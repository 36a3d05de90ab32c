use crate::language::{Language, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "suspension",
    title: "suspension",
    summary: "",
    subject: Subject::Rewriting,
    views: &[View::Result],
    options: &[],
    keywords: &[],
    symbols: &[],
    syntax: &[],
    rules: &[],
    verbs: &[],
    reduction: None,
};
