//! Tokens to tree, by precedence climbing.

use super::lexer::{Lexeme, Token, tokens};
use super::{Kind, Node, NodeId, Tree};
use crate::arithmetic::Binary;
use crate::error::{Fault, quote};
use crate::{MAX_LENGTH, MAX_NESTING};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

/// The level of an operator, and the loosest level allowed in its right operand.
fn levels(operator: Binary) -> (Level, Level) {
    match operator {
        Binary::Or => (Level::Or, Level::And),
        Binary::And => (Level::And, Level::Comparison),
        Binary::Add | Binary::Subtract => (Level::Sum, Level::Product),
        Binary::Multiply | Binary::Divide => (Level::Product, Level::Power),
        Binary::Power => (Level::Power, Level::Power),
        _ => (Level::Comparison, Level::Sum),
    }
}

pub(crate) fn parse(text: &str) -> Result<Tree, Fault> {
    if text.len() > MAX_LENGTH {
        return Err(Fault::whole(format!("the formula has {} bytes; the limit is {MAX_LENGTH}", text.len())));
    }
    let mut parser =
        Parser { lexemes: tokens(text)?, next: 0, depth: 0, in_bars: false, tree: Tree::default() };
    if *parser.peek(0) == Token::End {
        return Err(Fault::whole("the formula is empty"));
    }
    parser.statements()?;
    Ok(parser.tree)
}

struct Parser<'a> {
    lexemes: Vec<Lexeme<'a>>,
    next: usize,
    depth: usize,
    /// Between bars, `||` closes them; elsewhere it means `or`.
    in_bars: bool,
    tree: Tree,
}

type Parsed = Result<NodeId, Fault>;

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> &Token {
        self.lexemes.get(self.next + ahead).map_or(&Token::End, |lexeme| &lexeme.token)
    }

    fn offset(&self) -> usize {
        self.lexemes[self.next].offset
    }

    fn accept(&mut self, token: &Token) -> bool {
        let found = self.peek(0) == token;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, token: &Token, description: &str) -> Result<(), Fault> {
        if self.accept(token) { Ok(()) } else { Err(self.unexpected(description)) }
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let Lexeme { token, offset, text } = &self.lexemes[self.next];
        let hint = match token {
            Token::End => return Fault::at(*offset, format!("expected {expected}, but the formula ends")),
            Token::Assign => "; a comparison is written `==`",
            Token::Comma => "; the decimal mark is a point",
            _ => "",
        };
        Fault::at(*offset, format!("expected {expected}, found {}{hint}", quote(text)))
    }

    fn push(&mut self, kind: Kind, offset: usize) -> NodeId {
        self.tree.nodes.push(Node { kind, offset });
        self.tree.nodes.len() - 1
    }

    /// Definitions, each ended by `;`, and then the result, which may be given a name too.
    fn statements(&mut self) -> Result<(), Fault> {
        loop {
            let offset = self.offset();
            let name = self.heading();
            let value = self.expression(Level::Conditional)?;
            let separated = self.accept(&Token::Semicolon);
            match (self.peek(0), name) {
                (Token::End, _) => return Ok(()),
                (Token::Close(bracket), _) => {
                    return Err(Fault::at(self.offset(), format!("this `{bracket}` closes nothing")));
                }
                _ if !separated => return Err(self.unexpected("an operator")),
                (_, Some(name)) => self.push(Kind::Define(name, value), offset),
                (_, None) => return Err(Fault::at(offset, "only a definition, `name = …`, can precede `;`")),
            };
        }
    }

    /// Reads `name =` or `name(a, b) =` if it is there, and returns the name that the former defines.
    fn heading(&mut self) -> Option<String> {
        let Token::Name(name) = self.peek(0).clone() else { return None };
        if *self.peek(1) == Token::Assign {
            self.next += 2;
            return Some(name);
        }
        if *self.peek(1) != Token::Open(')') || crate::compile::is_function(&name) {
            return None;
        }
        let mut arguments = Vec::new();
        while let Token::Name(argument) = self.peek(2 * arguments.len() + 2) {
            arguments.push(argument.clone());
            let after = 2 * arguments.len() + 1;
            if (self.peek(after), self.peek(after + 1)) == (&Token::Close(')'), &Token::Assign) {
                self.next += after + 2;
                self.tree.arguments = Some(arguments);
                break;
            } else if *self.peek(after) != Token::Comma {
                break;
            }
        }
        None
    }

    fn expression(&mut self, loosest: Level) -> Parsed {
        if self.depth > MAX_NESTING {
            return Err(Fault::at(
                self.offset(),
                format!("nested too deeply; the limit is {MAX_NESTING} levels"),
            ));
        }
        self.depth += 1;
        let mut left = self.operand()?;
        let mut previous: Option<(Binary, NodeId)> = None;
        while let Some((operator, width)) = self.operator().filter(|&(next, _)| levels(next).0 >= loosest) {
            let offset = self.offset();
            if width == 0 && matches!(previous, Some((Binary::Divide | Binary::Power, _))) {
                return Err(Fault::at(offset, "this could be read in two ways; add `*` or brackets"));
            }
            self.next += width;
            let right = self.expression(levels(operator).1)?;
            left = match previous {
                // `a < b < c` is `a < b and b < c`.
                Some((before, middle)) if before.is_comparison() && operator.is_comparison() => {
                    let link = self.push(Kind::Binary(operator, middle, right), offset);
                    self.push(Kind::Binary(Binary::And, left, link), offset)
                }
                _ => self.push(Kind::Binary(operator, left, right), offset),
            };
            previous = Some((operator, right));
        }
        if loosest == Level::Conditional {
            left = self.trailing_conditional(left)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// The next infix operator and the number of its tokens, which is zero for the product in `2x`.
    fn operator(&self) -> Option<(Binary, usize)> {
        match (&self.lexemes[self.next - 1].token, self.peek(0)) {
            (_, Token::Operator(operator)) => Some((*operator, 1)),
            (_, Token::Bar('|')) if !self.in_bars && *self.peek(1) == Token::Bar('|') => {
                Some((Binary::Or, 2))
            }
            (
                Token::Number(_) | Token::Close(_) | Token::Superscript(_),
                Token::Name(_) | Token::Open(_) | Token::Root,
            ) => Some((Binary::Multiply, 0)),
            _ => None,
        }
    }

    /// `first ? a : b` or `first if c else b`, if one of them follows.
    fn trailing_conditional(&mut self, first: NodeId) -> Parsed {
        let offset = self.offset();
        let (condition, chosen) = if self.accept(&Token::Question) {
            let chosen = self.expression(Level::Conditional)?;
            self.expect(&Token::Colon, "`:`")?;
            (first, chosen)
        } else if self.accept(&Token::If) {
            let condition = self.expression(Level::Or)?;
            self.expect(&Token::Else, "`else`")?;
            (condition, first)
        } else {
            return Ok(first);
        };
        let otherwise = self.expression(Level::Conditional)?;
        Ok(self.push(Kind::Conditional([condition, chosen, otherwise]), offset))
    }

    /// Whether the brackets that open here hold a comma of their own, as in `if(c, a, b)`.
    fn at_argument_list(&self) -> bool {
        let mut depth = 0;
        for lexeme in &self.lexemes[self.next..] {
            match lexeme.token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth -= 1,
                Token::Comma if depth == 1 => return true,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }

    /// What follows a leading `if`.
    fn leading_conditional(&mut self) -> Result<Kind, Fault> {
        if self.at_argument_list() {
            return Ok(Kind::Call("if".into(), self.bracketed(true)?));
        }
        let condition = self.expression(Level::Or)?;
        self.expect(&Token::Then, "`then`, or the form `if(condition, a, b)`")?;
        let chosen = self.expression(Level::Conditional)?;
        self.expect(&Token::Else, "`else`")?;
        Ok(Kind::Conditional([condition, chosen, self.expression(Level::Conditional)?]))
    }

    fn operand(&mut self) -> Parsed {
        let (token, offset) = (self.peek(0).clone(), self.offset());
        self.next += 1;
        let kind = match token {
            Token::Number(value) => Kind::Number(value),
            Token::Name(name) if matches!(self.peek(0), Token::Open(_)) => {
                Kind::Call(name, self.bracketed(true)?)
            }
            Token::Name(name) if crate::compile::is_function(&name) && self.at_bare_argument() => {
                return Err(self.unexpected(&format!("`(` after the function `{name}`")));
            }
            Token::Name(name) => Kind::Name(name),
            Token::Operator(Binary::Add) => return self.expression(Level::Power),
            Token::Operator(Binary::Subtract) => Kind::Negate(self.expression(Level::Power)?),
            Token::Root => Kind::Call("sqrt".into(), vec![self.expression(Level::Power)?]),
            Token::Not => Kind::Not(self.expression(Level::Comparison)?),
            Token::If => self.leading_conditional()?,
            Token::Bar(bar) => self.between_bars(bar)?,
            Token::Open(_) => {
                self.next -= 1;
                let inner = self.bracketed(false)?[0];
                return Ok(self.raised(inner));
            }
            _ => {
                self.next -= 1;
                return Err(self.unexpected("a number, a name or `(`"));
            }
        };
        let node = self.push(kind, offset);
        Ok(self.raised(node))
    }

    fn at_bare_argument(&self) -> bool {
        matches!(self.peek(0), Token::Name(_) | Token::Number(_) | Token::Superscript(_))
    }

    /// `base` with the superscript that follows it, if any.
    fn raised(&mut self, base: NodeId) -> NodeId {
        let (&Token::Superscript(power), offset) = (self.peek(0), self.offset()) else { return base };
        self.next += 1;
        let power = self.push(Kind::Number(power), offset);
        self.push(Kind::Binary(Binary::Power, base, power), offset)
    }

    fn between_bars(&mut self, bar: char) -> Result<Kind, Fault> {
        let outer = std::mem::replace(&mut self.in_bars, true);
        let inner = self.expression(Level::Conditional)?;
        self.in_bars = outer;
        self.expect(&Token::Bar(bar), &format!("a closing `{bar}`"))?;
        Ok(Kind::Bars(inner))
    }

    /// One expression in brackets, or a list of one or more.
    fn bracketed(&mut self, list: bool) -> Result<Vec<NodeId>, Fault> {
        let Lexeme { token: Token::Open(close), offset, text: open } = self.lexemes[self.next] else {
            return Err(self.unexpected("`(`"));
        };
        self.next += 1;
        let outer = std::mem::replace(&mut self.in_bars, false);
        let mut items = vec![self.expression(Level::Conditional)?];
        while list && self.accept(&Token::Comma) {
            items.push(self.expression(Level::Conditional)?);
        }
        self.in_bars = outer;
        if *self.peek(0) == Token::End {
            return Err(Fault::at(offset, format!("this `{open}` is never closed")));
        }
        if self.accept(&Token::Close(close)) {
            Ok(items)
        } else {
            Err(self.unexpected(&format!("an operator or `{close}`")))
        }
    }
}
