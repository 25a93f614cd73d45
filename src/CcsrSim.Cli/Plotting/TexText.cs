using System.Text;

namespace CcsrSim.Cli.Plotting;

/// <summary>Text as plain LaTeX prints it, never as commands, and with no package.</summary>
internal static class TexText
{
    /// <summary>Of the accented Latin letters, these need another font encoding.</summary>
    private const string Unset = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

    /// <summary>Each word is a character, followed by what sets it in mathematics.</summary>
    private const string Mathematics = """
        α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi
        οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta
        Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ≤\leq ≥\geq ≠\neq ≈\approx ∼\sim ≪\ll ≫\gg ±\pm ×\times ÷\div
        ·\cdot ⋅\cdot −- ∞\infty √\surd ∈\in ∑\Sigma →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ℓ\ell
        •\bullet †\dagger °^\circ ′' ½\frac12 ⅓\frac13 ⅔\frac23 ¼\frac14 ¾\frac34 ⅚\frac56 ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8
        ⁹^9 ⁻^- ⁺^+ ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 << >> ||
        """;

    private static readonly Dictionary<char, string> Symbols = new([
        .. Mathematics
            .Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => KeyValuePair.Create(word[0], $"${word[1..]}$")),
        .. "ΑΒΕΖΗΙΚΜΝΟΡΤΧ".Zip("ABEZHIKMNOPTX", (greek, latin) => KeyValuePair.Create(greek, $"{latin}")),
    ]);

    /// <summary>A character that cannot be set becomes a question mark.</summary>
    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(rune => Escape(rune) ?? "?"));

    public static bool CanSet(Rune rune) => Escape(rune) is not null;

    private static string? Escape(Rune rune) =>
        (rune.IsBmp ? (char)rune.Value : '\0') switch
        {
            char c when Symbols.TryGetValue(c, out string? symbol) => symbol,
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '$' => @"{\char36}",
            '{' or '}' or '&' or '#' or '%' or '_' => $@"\{rune}",
            '[' or ']' or '`' or '*' => $"{{{rune}}}",
            '–' => "--",
            '—' => "---",
            '‐' or '‑' => "-",
            '‘' => "{`}",
            '’' => "'",
            '“' => "{``}",
            '”' => "''",
            '…' => @"\dots{}",
            >= ' ' and <= '~' => $"{rune}",
            char c and >= 'À' and <= 'ſ' when !Unset.Contains(c) => $"{rune}",
            char c when char.IsWhiteSpace(c) => " ",
            _ => null,
        };
}
