//! The β and η normal forms of typed terms. To both, the primitives are constants, and so is recursion.

use crate::calculus::{Built, Form, Term};
use crate::engine::{Budget, Spent};

enum Task {
    Normalise(Term),
    /// The body of this lambda is done.
    Abstract(Term),
    /// An argument is done, and the function before it.
    Apply,
}

/// Contracts at the head first, so that an argument that is dropped costs nothing.
pub fn beta_normal(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    let (mut tasks, mut done) = (vec![Task::Normalise(term.clone())], Vec::new());
    while let Some(task) = tasks.pop() {
        work.spend(4)?;
        let finished = match task {
            Task::Normalise(term) if term.is_beta_normal() => term,
            Task::Normalise(term) => {
                let (head, arguments) = weak_head(term, work)?;
                tasks.extend(
                    arguments.into_iter().flat_map(|argument| [Task::Apply, Task::Normalise(argument)]),
                );
                let Form::Lam(_, body) = head.form() else {
                    done.push(head);
                    continue;
                };
                tasks.extend([Task::Abstract(head.clone()), Task::Normalise(body.clone())]);
                continue;
            }
            Task::Abstract(lambda) => match (lambda.form(), done.pop()) {
                (Form::Lam(binder, _), Some(body)) => Term::lam(binder.name.clone(), binder.annotation, body),
                _ => lambda,
            },
            Task::Apply => match (done.pop(), done.pop()) {
                (Some(argument), Some(function)) => Term::app(function, argument),
                _ => continue,
            },
        };
        done.push(finished.checked()?);
    }
    Ok(done.pop().unwrap_or_else(|| term.clone()))
}

/// The head, which is not a lambda if there are arguments, and the arguments from the last to the first.
fn weak_head(mut head: Term, work: &mut Budget) -> Result<(Term, Vec<Term>), Spent> {
    let mut arguments = Vec::new();
    loop {
        work.spend(1)?;
        head = match (head.form(), arguments.pop_if(|_| head.is_lambda())) {
            (Form::Lam(_, body), Some(argument)) => body.instantiate(&argument, work)?,
            (Form::App(function, argument), _) => {
                arguments.push(argument.clone());
                function.clone()
            }
            _ => return Ok((head, arguments)),
        };
    }
}

/// `λx. M x → M`, where `x` is not free in `M`. The result is for comparing, and may not be a phrase.
pub fn eta_normal(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    term.rewrite(
        work,
        |_, _, _| Ok(None),
        |_, _, term, work| {
            if let Form::Lam(_, body) = term.form()
                && let Form::App(function, argument) = body.form()
                && matches!(argument.form(), Form::Bound(0))
                && work.spend(u64::from(function.size())).map(|()| function.occurrences().next().is_none())?
            {
                return function.shift(-1, work).map(Built::Done);
            }
            Ok(Built::Done(term))
        },
    )
}
