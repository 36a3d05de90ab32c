//! The marks of the Steps view, which no verb gives.

use crate::engine::{Progress, Window};
use crate::shape::Role;
use crate::{Options, with_source};

#[test]
fn arguments_keep_their_colours_through_a_step() {
    let options = Options::new().with("lang", "ski");
    let rows = with_source("B = S (K f); z (B g (h a))", &options, Progress::default(), |source| {
        Ok(super::verbs::reduction(source)?.stepper(&Window::default(), true).rows)
    });
    let rows = rows.unwrap();
    let coloured =
        |row: usize| [0, 1, 2].map(|group| rows[row].term.stretches(Role::Group(group)).join(", "));
    assert_eq!(coloured(0), ["K f", "g", "h a"]);
    assert_eq!(coloured(1), ["K f", "g", "h a, h a"]);
}
