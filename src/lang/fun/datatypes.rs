//! The type names and the constructors that a program knows: the built-in ones, and those it declares.

use rustc_hash::FxHashMap;

use super::phrase::{CONS, FALSE, NIL, TRUE};
use crate::calculus::Name;
use crate::types::{Former, Scheme, Type, Types};

pub const INT: &str = "int";
pub const BOOL: &str = "bool";
pub const UNIT: &str = "unit";
pub const LIST: &str = "list";

/// Haskell's names, which mean the built-in types unless they are declared.
const ALIASES: [(&str, &str); 5] =
    [("Int", INT), ("Integer", INT), ("Bool", BOOL), ("Unit", UNIT), ("List", LIST)];

#[derive(Default)]
pub struct Datatype {
    pub arity: usize,
    /// In the order of their declaration.
    pub constructors: Vec<Name>,
}

pub struct Constructor {
    pub datatype: Name,
    pub arity: usize,
    /// That of a curried function.
    pub scheme: Scheme,
}

pub struct Datatypes {
    /// Holds the constructors' types and the program's annotations, none of them solved.
    pub types: Types,
    pub datatypes: FxHashMap<Name, Datatype>,
    pub constructors: FxHashMap<Name, Constructor>,
}

impl Datatypes {
    pub fn built_in() -> Self {
        let names = [(INT, 0), (BOOL, 0), (UNIT, 0), (LIST, 1)];
        let datatypes =
            names.map(|(name, arity)| (name.into(), Datatype { arity, constructors: Vec::new() }));
        let (datatypes, constructors) = (datatypes.into_iter().collect(), FxHashMap::default());
        let mut known = Datatypes { types: Types::default(), datatypes, constructors };
        let element = known.types.unknown("'a");
        let list = list_of(&mut known.types, element);
        known.add_constructor(TRUE, BOOL, &[], &[]);
        known.add_constructor(FALSE, BOOL, &[], &[]);
        known.add_constructor(NIL, LIST, &[element], &[]);
        known.add_constructor(CONS, LIST, &[element], &[element, list]);
        known
    }

    pub fn add_constructor(&mut self, name: &str, datatype: &str, parameters: &[Type], fields: &[Type]) {
        let result = self.types.formed(Former::Named(datatype.into()), parameters);
        let body = fields.iter().rfold(result, |range, &field| self.types.arrow(field, range));
        let scheme = Scheme { quantified: parameters.to_vec(), body };
        self.datatypes.entry(datatype.into()).or_default().constructors.push(name.into());
        self.constructors
            .insert(name.into(), Constructor { datatype: datatype.into(), arity: fields.len(), scheme });
    }

    /// The type that a name means, and how many arguments it takes.
    pub fn type_named(&self, name: &str) -> Option<(Name, usize)> {
        let alias = || self.datatypes.get_key_value(ALIASES.iter().find(|(alias, _)| *alias == name)?.1);
        let (name, datatype) = self.datatypes.get_key_value(name).or_else(alias)?;
        Some((name.clone(), datatype.arity))
    }

    pub fn arity(&self, constructor: &str) -> usize {
        self.constructors.get(constructor).map_or(0, |constructor| constructor.arity)
    }

    /// All the constructors of this one's type.
    pub fn siblings(&self, constructor: &str) -> &[Name] {
        self.constructors.get(constructor).map_or(&[], |it| &self.datatypes[&it.datatype].constructors)
    }
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !name.contains('.')
}

pub fn list_of(types: &mut Types, element: Type) -> Type {
    types.formed(Former::Named(LIST.into()), &[element])
}

/// `unit` for no factors, and the factor itself for one.
pub fn product(types: &mut Types, factors: &[Type]) -> Type {
    match factors {
        [] => types.base(UNIT),
        [only] => *only,
        _ => types.formed(Former::Product, factors),
    }
}
