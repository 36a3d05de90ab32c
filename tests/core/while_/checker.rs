//! A plain checker of Hoare derivations. It reads each judgement from its text, and knows only the rules.

use serde_json::Value;

use super::model::{Reader, Tree, node, states};
use super::text;

#[derive(Debug, PartialEq)]
pub enum Judgement {
    Triple(Tree, Tree, Tree),
    Valid(Tree),
}

pub fn judgement(text: &str) -> Judgement {
    match text.strip_prefix("|=") {
        Some(formula) => Judgement::Valid(Reader::new(formula).expr(0)),
        None => {
            let mut reader = Reader::new(text);
            Judgement::Triple(reader.assertion(), reader.commands(), reader.assertion())
        }
    }
}

/// pre(c, Q) for a command without loops.
fn weakest(command: &Tree, post: &Tree) -> Option<Tree> {
    match command.parts() {
        ("skip", []) => Some(post.clone()),
        (":=", [variable, term]) => Some(post.substitute(variable, term)),
        (";", [first, second]) => weakest(first, &weakest(second, post)?),
        ("if", [guard, yes, no]) => {
            let yes = node("=>", &[guard, &weakest(yes, post)?]);
            Some(node("/\\", &[&yes, &node("=>", &[&node("~", &[guard]), &weakest(no, post)?])]))
        }
        _ => None,
    }
}

/// The premises about a variant. A tree does not show the annotations that `decreases` may assume, so its
/// goal is checked only where there are none.
fn terminates(entering: &Tree, body: &Tree, premises: &[Judgement], has_assertions: bool) -> bool {
    let [Judgement::Valid(bounded), Judgement::Valid(decreases)] = premises else { return false };
    let (variant, before) = (&bounded.1[1].1[0], node("#before", &[]));
    let falls = weakest(body, &node("<", &[variant, &before])).filter(|_| !has_assertions);
    let falls = falls.map_or(decreases.1[1].clone(), |goal| goal.substitute(&before, variant));
    *bounded == node("=>", &[entering, &node(">=", &[variant, &node("0", &[])])])
        && *decreases == node("=>", &[entering, &falls])
}

fn follows(rule: &str, premises: &[Judgement], conclusion: &Judgement, has_assertions: bool) -> bool {
    use Judgement::{Triple, Valid};
    let Triple(pre, command, post) = conclusion else { return rule == "valid" && premises.is_empty() };
    let triple = |pre: &Tree, command: &Tree, post: &Tree| Triple(pre.clone(), command.clone(), post.clone());
    let given = |guard: &Tree| node("/\\", &[pre, guard]);
    match (rule, command.parts(), premises) {
        ("Skip", ("skip", []), []) => pre == post,
        ("Assign", (":=", [variable, term]), []) => *pre == post.substitute(variable, term),
        ("Sequence", (";", [first, second]), [Triple(_, _, middle), _]) => {
            premises == [triple(pre, first, middle), triple(middle, second, post)]
        }
        ("Conditional", ("if", [guard, yes, no]), _) => {
            premises == [triple(&given(guard), yes, post), triple(&given(&node("~", &[guard])), no, post)]
        }
        ("While" | "While-Total", ("while", [guard, body]), [first, rest @ ..]) => {
            *first == triple(&given(guard), body, pre)
                && *post == given(&node("~", &[guard]))
                && if rule == "While" {
                    rest.is_empty()
                } else {
                    terminates(&given(guard), body, rest, has_assertions)
                }
        }
        ("Consequence", _, [_, Triple(stronger, _, weaker), _]) => {
            let (before, after) = (Valid(node("=>", &[pre, stronger])), Valid(node("=>", &[weaker, post])));
            (pre, post) != (stronger, weaker)
                && premises == [before, triple(stronger, command, weaker), after]
        }
        _ => false,
    }
}

/// Checks every inference of an answer of `verify`. In a proof, each leaf must also be true in small states.
pub fn check(answer: &Value) -> Result<Judgement, String> {
    let has_assertions =
        answer["obligations"].as_array().unwrap().iter().any(|one| one["kind"] == "assertion");
    check_inference(&answer["derivation"], answer["status"] == "proved", has_assertions)
}

fn check_inference(inference: &Value, is_proof: bool, has_assertions: bool) -> Result<Judgement, String> {
    let premises = inference["premises"].as_array().unwrap().iter();
    let premises: Vec<_> =
        premises.map(|one| check_inference(one, is_proof, has_assertions)).collect::<Result<_, _>>()?;
    let (rule, conclusion) = (text(&inference["rule"]), judgement(text(&inference["conclusion"])));
    let is_false = matches!(&conclusion, Judgement::Valid(leaf) if is_proof && states(1).any(|state| leaf.value(&state) == Some(0)));
    if is_false || !follows(rule, &premises, &conclusion, has_assertions) {
        return Err(format!("{rule} does not give {}", inference["conclusion"]));
    }
    Ok(conclusion)
}

#[test]
fn the_checker_rejects_a_forward_assignment() {
    let forwards = judgement("{x = 0} x := x + 1 {x + 1 = 0}");
    assert!(!follows("Assign", &[], &forwards, false));
    assert!(follows("Assign", &[], &judgement("{x + 1 = 0} x := x + 1 {x = 0}"), false));
    assert!(!follows("Assign", &[], &judgement("{forall x. x <= x} y := x {forall x. y <= x}"), false));
}
