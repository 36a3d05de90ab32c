//! Every bound that the core sets on its input and its work. docs/limits.md gives them to users.

/// Bytes of source text.
pub const SOURCE: usize = 4_000_000;

/// Tokens of a program, where one can stand for several nodes, which take a kilobyte between them.
pub const TOKENS: usize = 1_000_000;

/// Depth of brackets, and of any tree that is walked by recursion. The browser's stack sets this bound.
pub const NESTING: usize = 1_200;

/// Nodes of a term that is rewritten step by step, with every definition and copy written out.
pub const TERM_NODES: u32 = 8_000_000;

/// Depth at which such a term is rewritten. Each level above that place is held in memory.
pub const TERM_DEPTH: usize = 1_000_000;

/// Nodes of a machine's result, and cells that the machine may hold at once.
pub const MACHINE_NODES: usize = 16_000_000;

/// Bytes in one printed term.
pub const TERM_TEXT: usize = 64_000_000;

/// Bytes in the terms of one list of steps, one graph or one derivation.
pub const OUTPUT: usize = 32_000_000;

/// Units of work (roughly, nodes built) that a verb may always do, whatever its fuel.
pub const WORK: u64 = 30_000_000;

/// Further units of work allowed for each step that the user's fuel permits.
pub const WORK_PER_STEP: u64 = 1_000;

/// Nodes of a reduction graph, whatever `max-nodes` says.
pub const NODES: u64 = 50_000;

/// Edges of a reduction graph.
pub const EDGES: usize = 400_000;

/// Nodes in an arithmetic term or a formula, a shared part counting once for each use.
pub const FORMULA: usize = 1_000_000;

/// Bits in an integer.
pub const INTEGER_BITS: usize = 1 << 21;

/// Calls of defined functions in one evaluation, where the option `fuel` does not set them.
pub const CALLS: u64 = 1_000_000;

/// Machine words that an evaluation may hold for its unfinished calls.
pub const PENDING_WORDS: usize = 40_000_000;

/// Values of variables in all the states that one derivation keeps.
pub const KEPT_VALUES: usize = 3_000_000;

/// Bits in all the integers of one state.
pub const STATE_BITS: usize = 1 << 25;
