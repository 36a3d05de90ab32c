use crate::language::{Language, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "reynolds",
    title: "reynolds",
    summary: "",
    subject: Subject::Procedures,
    views: &[View::Result],
    options: &[],
    keywords: &[],
    symbols: &[],
    syntax: &[],
    rules: &[],
    verbs: &[],
    reduction: None,
};
