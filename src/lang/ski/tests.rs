//! The marks of the Steps view, which no verb gives.

use crate::Options;
use crate::engine::Window;
use crate::host::Host;
use crate::shape::Role;

#[test]
fn arguments_keep_their_colours_through_a_step() {
    let options = Options::new().with("lang", "ski");
    let rows = Host::whole().with_source("B = S (K f); z (B g (h a))", &options, |source| {
        Ok(super::verbs::reduction(source)?.stepper(&Window::default(), true).rows)
    });
    let rows = rows.unwrap();
    let coloured =
        |row: usize| [0, 1, 2].map(|group| rows[row].term.stretches(Role::Group(group)).join(", "));
    assert_eq!(coloured(0), ["K f", "g", "h a"]);
    assert_eq!(coloured(1), ["K f", "g", "h a, h a"]);
}
