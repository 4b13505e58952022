//! Any text as LaTeX that prints it, and does nothing else.

const SYMBOLS: &[(char, &str)] = &[
    ('⟨', r"\langle"),
    ('⟩', r"\rangle"),
    ('⊥', r"\bot"),
    ('⊑', r"\sqsubseteq"),
    ('⊨', r"\models"),
    ('⊭', r"\not\models"),
    ('→', r"\rightarrow"),
    ('⇒', r"\Rightarrow"),
    ('↦', r"\mapsto"),
    ('⇝', r"\rightsquigarrow"),
    ('✓', r"\checkmark"),
    ('✗', r"\times"),
    ('·', r"\cdot"),
    ('−', "-"),
    ('∅', r"\emptyset"),
    ('∪', r"\cup"),
    ('∈', r"\in"),
    ('¬', r"\neg"),
    ('∧', r"\wedge"),
    ('∨', r"\vee"),
    ('‡', r"\ddagger"),
    ('│', "|"),
    ('‖', r"\|"),
    ('≠', r"\neq"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('′', "'"),
    ('⟦', r"[\!["),
    ('⟧', r"]\!]"),
    ('ᵏ', "^k"),
    ('Γ', r"\Gamma"),
    ('Δ', r"\Delta"),
    ('Θ', r"\Theta"),
    ('Π', r"\Pi"),
    ('Σ', r"\Sigma"),
    ('Φ', r"\Phi"),
    ('Ψ', r"\Psi"),
    ('Ω', r"\Omega"),
];

/// From α to ω.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// Latin letters that the font encoding T1 lacks.
const LACKING: &str = "ĦħĸĿŀŉŦŧſ";

pub(super) fn escape(text: &str) -> String {
    let (mut escaped, mut is_quoted) = (String::new(), false);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += r"\textbackslash{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' if characters.next_if_eq(&'>').is_some() => escaped += r"$\rightsquigarrow$",
            '~' => escaped += r"\textasciitilde{}",
            // In braces, so that none makes a ligature or is taken for an argument.
            '[' | ']' | '*' | '<' | '>' | '-' | '\'' | '"' => escaped.extend(['{', character, '}']),
            '`' => {
                escaped += if is_quoted { "{'}" } else { "{`}" };
                is_quoted = !is_quoted;
            }
            '…' => escaped += r"\dots{}",
            '—' | '─' => escaped += "---",
            ' '..='~' => escaped.push(character),
            'À'..='ſ' if character.is_alphabetic() && !LACKING.contains(character) => {
                escaped.push(character)
            }
            'α'..='ω' => escaped += &format!("$\\{}$", GREEK[character as usize - 'α' as usize]),
            _ if character.is_whitespace() => escaped.push(' '),
            _ => escaped += &symbol(character),
        }
    }
    // Two formulas in a row must not look like the start of a display.
    escaped.replace("$$", "${}$")
}

/// What `pdflatex` has no glyph for is shown by its number.
fn symbol(character: char) -> String {
    let raised = crate::text::words::RAISED
        .iter()
        .position(|&digit| digit == character)
        .map(|digit| format!("^{digit}"));
    let known = raised.or_else(|| {
        SYMBOLS.iter().find(|(known, _)| *known == character).map(|(_, command)| command.to_string())
    });
    known
        .map_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(character)), |command| format!("${command}$"))
}
