//! Any text as LaTeX that prints it.

/// Signs and their math-mode spelling, separated by spaces.
const MATH: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta ι\\iota κ\\kappa \
    λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi π\\pi ρ\\rho σ\\sigma τ\\tau υ\\upsilon φ\\varphi χ\\chi ψ\\psi ω\\omega \
    Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Φ\\Phi Ψ\\Psi Ω\\Omega ≤\\leq ≥\\geq ≠\\neq \
    ≈\\approx ×\\times ÷\\div ±\\pm ·\\cdot −- ∞\\infty ∇\\nabla ‖\\| →\\to √\\surd ᵀ^T ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 \
    ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁺^+ ⁻^- ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ₖ_k";

/// Accented letters that LaTeX's default font encoding lacks.
const NOT_IN_OT1: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// Writes text so that LaTeX prints it as it stands, with no package loaded.
///
/// A character that pdfLaTeX cannot set shows there as its code point, and as itself under XeLaTeX and LuaLaTeX.
///
/// ```
/// assert_eq!(cg_plot::escape_latex("a_b% τ"), r"a\_b\% $\tau$");
/// ```
pub fn escape_latex(text: &str) -> String {
    let mut tex = String::with_capacity(text.len());
    let mut previous = None;
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => tex.extend(['\\', character]),
            '\\' => tex += "\\textbackslash{}",
            '~' => tex += "\\textasciitilde{}",
            '^' => tex += "\\textasciicircum{}",
            '<' => tex += "\\textless{}",
            '>' => tex += "\\textgreater{}",
            '|' => tex += "\\textbar{}",
            '"' => tex += "\\texttt{\\char34}",
            '`' => tex += "\\textasciigrave{}",
            // After `\\` these would be read as its arguments.
            '[' | '*' if previous.is_none() => tex.extend(['{', character, '}']),
            // A pair would become one dash or quotation mark.
            '-' | '\'' | ',' if previous == Some(character) => tex.extend(['{', '}', character]),
            _ if character.is_control() || character.is_whitespace() => tex.push(' '),
            _ => tex += &spell(character),
        }
        previous = Some(character);
    }
    tex
}

fn spell(character: char) -> String {
    if character.is_ascii() {
        return character.to_string();
    }
    if let Some(math) = MATH.split(' ').find_map(|entry| entry.strip_prefix(character)) {
        return format!("${math}$");
    }
    let accented = ('À'..='ſ').contains(&character) && !NOT_IN_OT1.contains(character);
    if accented || "–—‘’“”…°§©£€".contains(character) {
        return character.to_string();
    }
    format!("{{\\ifdefined\\Umathchar {character}\\else[U+{:04X}]\\fi}}", u32::from(character))
}
