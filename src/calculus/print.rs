//! Prints terms with the fewest parentheses, except that a lambda which is an argument always has them.

use super::code::Leaf;
use super::naming::Naming;
use super::{Annotation, Code, Definitions, Form, Label, Name, Op, Place, Term};
use crate::shape::{Role, Writer};
use crate::types::TypePrinter;

/// How to show one term. The default is plain text that parses again.
#[derive(Default)]
pub struct Style<'a> {
    /// Show definitions by name.
    pub folded: bool,
    /// A position that no folded name may hide.
    pub revealed: Option<u32>,
    /// The names of the binders around the term, outermost first.
    pub scope: &'a [Name],
    /// Roles, each with the position of its subterm.
    pub marks: Vec<(u32, Role)>,
}

impl<'a> Style<'a> {
    pub fn folded(scope: &'a [Name]) -> Self {
        Style { folded: true, scope, ..Style::default() }
    }

    /// What is shown in place of a subterm, if it is not shown itself.
    #[inline]
    pub(super) fn leaf(
        &self,
        definitions: &Definitions,
        term: &Term,
        place: Place,
        unseen: bool,
    ) -> Option<Leaf> {
        let extent = place.position..place.position.saturating_add(term.size());
        let may_fold = self.folded && !self.revealed.is_some_and(|position| extent.contains(&position));
        match *term.form() {
            _ if unseen => Some(Leaf::Free("…".into())),
            Form::Bound(index) if index >= place.depth => {
                let name = self.scope.iter().rev().nth((index - place.depth) as usize);
                Some(Leaf::Free(name.cloned().unwrap_or_else(|| "?".into())))
            }
            _ if may_fold => definitions.name_of(term).cloned().map(Leaf::Folded),
            _ => None,
        }
    }
}

/// What a program's terms refer to.
pub struct Notation<'a> {
    pub definitions: &'a Definitions,
    pub types: TypePrinter<'a>,
}

/// What is written when a subterm ends.
#[derive(Clone, Copy)]
enum Closer {
    Mark,
    Parenthesis,
    /// An entry of the table of annotations.
    Annotation(u32),
}

impl Notation<'_> {
    pub fn write(&self, term: &Term, mut style: Style, out: &mut Writer) {
        style.marks.sort_by_key(|(position, _)| *position);
        let mut wanted = style.marks.iter().copied().peekable();
        let (mut marks, mut laid, mut room) = (Vec::new(), 0, out.room() + 1);
        let code = Code::abridged(term, |term, place| {
            let extent = place.position..place.position.saturating_add(term.size());
            // Every other node takes at least a byte, so what follows could never be seen.
            let leaf = style.leaf(self.definitions, term, place, room == 0);
            let covered = if leaf.is_some() { extent.end } else { extent.start + 1 };
            while let Some((position, role)) = wanted.next_if(|(position, _)| *position < covered) {
                if position == extent.start || role.outlasts_folding() {
                    marks.push((laid, role));
                }
            }
            if let Label::Shared(number) | Label::Residual(number) = term.label() {
                marks.push((laid, Role::Group(number as usize)));
            }
            if leaf.is_none() && term.as_constant().is_some() {
                marks.push((laid, Role::Name));
            }
            let is_silent = leaf.is_none() && matches!(term.form(), Form::App(..));
            room = room.saturating_sub(usize::from(!is_silent));
            laid += 1;
            leaf
        });
        self.write_marked(&code, &marks, out);
    }

    pub fn write_code(&self, code: &Code, out: &mut Writer) {
        self.write_marked(code, &[], out);
    }

    fn write_marked(&self, code: &Code, mut marks: &[(u32, Role)], out: &mut Writer) {
        let naming = Naming::new(code);
        let mut closers: Vec<(u32, Closer)> = Vec::new();
        let mut previous = None;
        for (position, op, end) in code.nodes() {
            if out.is_full() {
                break;
            }
            let count = marks.iter().take_while(|(marked, _)| *marked == position).count();
            let roles = marks.split_off(..count).unwrap_or_default().iter().map(|(_, role)| *role);
            let open = |layer: Layer, closers: &mut Vec<_>, out: &mut Writer| {
                for role in roles.clone().filter(|role| Layer::of(*role) == layer) {
                    out.open(role);
                    closers.push((end, Closer::Mark));
                }
            };
            if matches!(previous, Some(Op::Bound(_) | Op::Free(_) | Op::Folded(_))) {
                out.push(" ");
            }
            open(Layer::Outside, &mut closers, out);
            if needs_parentheses(code, previous, op) {
                out.push("(");
                closers.push((end, Closer::Parenthesis));
            }
            open(Layer::Inside, &mut closers, out);
            match op {
                Op::App(_) => {}
                Op::Bound(_) | Op::Free(_) => out.push(naming.at(position)),
                Op::Folded(_) => out.push_as(Role::Name, naming.at(position)),
                Op::Lam(binder) => {
                    out.symbol("λ", "\\");
                    match roles.clone().find(|role| Layer::of(*role) == Layer::Name) {
                        Some(role) => out.push_as(role, naming.at(position)),
                        None => out.push(naming.at(position)),
                    }
                    if let Some(annotation) = code.binder(binder).annotation {
                        out.push(":");
                        self.types.write(annotation, out);
                    }
                    out.push(". ");
                }
                Op::Annotated(entry) => {
                    if is_cast(code, entry) {
                        out.push_as(Role::Keyword, "cast");
                        out.push(" ");
                    }
                    closers.push((end, Closer::Annotation(entry)));
                }
            }
            while let Some((_, closer)) = closers.pop_if(|(end, _)| *end == position + 1) {
                self.close(code, closer, out);
            }
            previous = Some(op);
        }
        closers.iter().filter(|(_, closer)| matches!(closer, Closer::Mark)).for_each(|_| out.close());
    }

    fn close(&self, code: &Code, closer: Closer, out: &mut Writer) {
        let (keyword, annotation) = match closer {
            Closer::Mark => return out.close(),
            Closer::Parenthesis => return out.push(")"),
            Closer::Annotation(entry) => match code.tables.annotations[entry as usize] {
                Annotation::CastTo(annotation) => ("to", annotation),
                Annotation::CastFrom(annotation) => ("from", annotation),
                Annotation::Argument(annotation) => {
                    out.push("[");
                    self.types.write(annotation, out);
                    return out.push("]");
                }
            },
        };
        out.push(" ");
        out.push_as(Role::Keyword, keyword);
        out.push(" ");
        self.types.write(annotation, out);
    }
}

/// How much of a subterm a mark covers.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    /// Its parentheses too.
    Outside,
    Inside,
    /// Only the name of its binder.
    Name,
}

impl Layer {
    fn of(role: Role) -> Layer {
        match role {
            Role::Function(_) | Role::Argument(_) => Layer::Outside,
            _ if role.is_on_binder() => Layer::Name,
            _ => Layer::Inside,
        }
    }
}

fn is_cast(code: &Code, entry: u32) -> bool {
    !matches!(code.tables.annotations[entry as usize], Annotation::Argument(_))
}

/// The node before a subterm tells where it stands: a function follows its application, and an argument
/// follows a leaf.
fn needs_parentheses(code: &Code, previous: Option<Op>, op: Op) -> bool {
    match (previous, op) {
        (_, Op::Bound(_) | Op::Free(_) | Op::Folded(_)) | (None | Some(Op::Lam(_)), _) => false,
        (Some(Op::Annotated(entry)), _) => !is_cast(code, entry),
        (Some(Op::App(_)), Op::App(_)) => false,
        (_, Op::Annotated(entry)) => is_cast(code, entry),
        _ => true,
    }
}
