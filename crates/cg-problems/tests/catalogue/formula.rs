//! An oracle that shares no code with the crate: it reads a problem's formula and runs it on dual numbers.

use num_dual::{Dual64, DualNum};

/// The variables, and the value of each one-letter name.
struct Scope {
    x: Vec<Dual64>,
    names: [Dual64; 128],
}

impl Scope {
    /// xᵢ, counted from 1, and zero beyond either end.
    fn variable(&self, i: usize) -> Dual64 {
        self.x.get(i.wrapping_sub(1)).copied().unwrap_or(Dual64::from(0.0))
    }
}

type Node = Box<dyn Fn(&mut Scope) -> Dual64>;

pub(crate) struct Formula(Node);

impl Formula {
    pub(crate) fn parse(text: &str) -> Self {
        // Such a clause only says that x is zero beyond its ends.
        let text = text.split(" with x[").next().unwrap().replace(' ', "").replace("with", "|");
        let mut parser = Parser(&text);
        let node = parser.expression();
        assert_eq!(parser.0, "", "unread text in {text}");
        Self(node)
    }

    /// f and its derivative by `x[component]`.
    pub(crate) fn evaluate(&self, x: &[f64], component: usize) -> (f64, f64) {
        let x = x.iter().enumerate().map(|(i, &x)| Dual64::new(x, f64::from(i == component)));
        let mut scope = Scope { x: x.collect(), names: [Dual64::from(f64::NAN); 128] };
        scope.names[usize::from(b'n')] = Dual64::from(scope.x.len() as f64);
        let f = self.0(&mut scope);
        (f.re, f.eps)
    }
}

struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.0.strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|next| !accept(next)).unwrap_or(self.0.len()));
        taken
    }

    fn until(&mut self, token: &str) -> Node {
        let node = self.expression();
        assert!(self.eat(token), "expected {token} before {}", self.0);
        node
    }

    /// Reads `name=`.
    fn binding(&mut self) -> usize {
        let name = self.take_while(char::is_alphabetic);
        assert!(name.len() == 1 && self.eat("="));
        name.as_bytes()[0].into()
    }

    fn expression(&mut self) -> Node {
        let mut left = self.product();
        loop {
            left = if self.eat("+") {
                binary(left, self.product(), |a, b| a + b)
            } else if self.eat("-") {
                binary(left, self.product(), |a, b| a - b)
            } else if self.eat("|") {
                let (name, value) = (self.binding(), self.expression());
                Box::new(move |scope| {
                    scope.names[name] = value(scope);
                    left(scope)
                })
            } else {
                return left;
            };
        }
    }

    fn product(&mut self) -> Node {
        let mut left = self.power();
        loop {
            left = if self.eat("*") {
                binary(left, self.power(), |a, b| a * b)
            } else if self.eat("/") {
                binary(left, self.power(), |a, b| a / b)
            } else {
                return left;
            };
        }
    }

    fn power(&mut self) -> Node {
        if self.eat("-") {
            return unary(self.power(), |a| -a);
        }
        let base = self.atom();
        if self.eat("^") {
            binary(base, self.atom(), |a, b| (0..b.re as usize).map(|_| a).product())
        } else {
            base
        }
    }

    fn atom(&mut self) -> Node {
        let word = self.take_while(char::is_alphabetic);
        if self.eat("(") {
            self.call(word)
        } else if word == "x" && self.eat("[") {
            let index = self.until("]");
            Box::new(move |scope| {
                let index = index(scope).re as usize;
                scope.variable(index)
            })
        } else if let &[name] = word.as_bytes() {
            Box::new(move |scope| scope.names[usize::from(name)])
        } else {
            let mut number = self.take_while(char::is_numeric).to_owned();
            for mark in [".", "e-"] {
                if !self.0.starts_with("..") && self.eat(mark) {
                    number = number + mark + self.take_while(char::is_numeric);
                }
            }
            let number: f64 =
                number.parse().unwrap_or_else(|_| panic!("expected a number before {}", self.0));
            Box::new(move |_| number.into())
        }
    }

    fn call(&mut self, name: &str) -> Node {
        let function: fn(Dual64) -> Dual64 = match name {
            "sum" => return self.sum(),
            "pairs" => return groups(self.until(")"), 2, 2),
            "quads" => return groups(self.until(")"), 4, 4),
            "chain" => return groups(self.until(")"), 2, 1),
            "min" => return binary(self.until(","), self.until(")"), |a, b| a.re.min(b.re).into()),
            "" => return self.until(")"),
            "floor" => |a| a.re.floor().into(),
            "exp" => |a| a.exp(),
            "log" => |a| a.ln(),
            "sqrt" => |a| a.sqrt(),
            "sin" => |a| a.sin(),
            "cos" => |a| a.cos(),
            "tan" => |a| a.tan(),
            _ => panic!("unknown function {name}"),
        };
        unary(self.until(")"), function)
    }

    fn sum(&mut self) -> Node {
        let (name, first, last, term) = (self.binding(), self.until(".."), self.until(":"), self.until(")"));
        Box::new(move |scope| {
            let range = first(scope).re as usize..=last(scope).re as usize;
            let terms = range.map(|i| {
                scope.names[name] = Dual64::from(i as f64);
                term(scope)
            });
            terms.sum()
        })
    }
}

fn unary(operand: Node, operation: fn(Dual64) -> Dual64) -> Node {
    Box::new(move |scope| operation(operand(scope)))
}

fn binary(left: Node, right: Node, operation: fn(Dual64, Dual64) -> Dual64) -> Node {
    Box::new(move |scope| operation(left(scope), right(scope)))
}

fn groups(term: Node, width: usize, stride: usize) -> Node {
    Box::new(move |scope| {
        let starts = (0..=scope.x.len() - width).step_by(stride);
        let terms = starts.map(|start| {
            scope.names[usize::from(b'a')..][..width].copy_from_slice(&scope.x[start..][..width]);
            term(scope)
        });
        terms.sum()
    })
}
