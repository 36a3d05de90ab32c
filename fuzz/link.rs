//! Any text as a link is opened or refused, and any text as a snippet comes back whole from both forms of link.
#![no_main]
#![allow(dead_code)]

#[path = "../src/bin/contractum/input.rs"]
mod input;
#[path = "../src/bin/contractum/link.rs"]
mod link;

mod gallery {
    pub fn example(id: &str) -> Option<&'static str> {
        id.starts_with("lambda/").then_some("x")
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for head in ["#", "#z=", "#src="] {
        let _ = link::open(&format!("{head}{text}"));
    }
    let options = vec![("view".to_owned(), text.to_owned())];
    let snippet = input::Input { name: String::new(), text: text.to_owned(), options };
    for readable in [true, false] {
        let opened = link::open(&format!("#{}", link::write(&snippet, readable))).and_then(Result::ok);
        let wanted = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        assert_eq!(opened.map(|it| (it.text, it.options)), Some((wanted, snippet.options.clone())));
    }
});
