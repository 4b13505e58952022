//! What a language provides if its states have a stack of which rules and tests see only the top.

/// How a state's stack compares with the window: the most that any rule or test looks at, and at least 1.
pub enum Extent<S> {
    Shorter,
    Equal,
    /// The state with only the window, and a state with only what lies below that.
    Longer {
        window: S,
        rest: S,
    },
}

/// Apart from the stack there are finitely many states. What lies below the window changes no step, and is
/// changed by none.
pub trait Stack<S> {
    fn extent(&mut self, state: S) -> Extent<S>;

    /// `state` with the stack of `rest` below its own.
    fn append(&mut self, state: S, rest: S) -> S;

    /// The stack, top first.
    fn symbols(&self, state: S) -> Vec<u32>;

    fn with_symbols(&mut self, state: S, symbols: &[u32]) -> S;

    /// The stack in the user's notation.
    fn spell(&self, state: S) -> String;
}
