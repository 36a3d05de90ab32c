use crate::language::{Language, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "state",
    title: "state",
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
