//! Text to syntax tree.

mod lexer;
mod parser;

pub(crate) use lexer::canonical_name;
pub(crate) use parser::parse;

use crate::arithmetic::Binary;

/// The position of a node in [`Tree::nodes`].
pub(crate) type NodeId = usize;

/// A formula as a flat list in which operands come before their users, so that nothing that walks or drops
/// it needs recursion.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// The last node is the result.
    pub(crate) nodes: Vec<Node>,
    /// The arguments in a heading such as `f(x, y) =`.
    pub(crate) arguments: Option<Vec<String>>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    /// Where the node's name or operator starts in the text, in bytes.
    pub(crate) offset: usize,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Number(f64),
    Name(String),
    Negate(NodeId),
    Not(NodeId),
    /// `|a|` or `‖a‖`: an absolute value or a norm, as the operand requires.
    Bars(NodeId),
    Binary(Binary, NodeId, NodeId),
    Call(String, Vec<NodeId>),
    /// The condition, the value if it holds and the value if not.
    Conditional([NodeId; 3]),
    Define(String, NodeId),
}
