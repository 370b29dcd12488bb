using System.Text.Json;

namespace ModelDsl.Cli.Tests.Editors;

/// <summary>In these texts ‸ is the cursor.</summary>
public sealed class FeatureTests(Client editor) : IClassFixture<Client>
{
    [Theory]
    [InlineData("model M(t) { param amp; y = am‸pl*t }", "model M(t) { param amp; y = amp*t }")]
    [InlineData("a*‸exq(x)", "a*exp(x)")]
    [InlineData("model M(t) { ‸parm a; y = a*t }", "model M(t) { param a; y = a*t }")]
    [InlineData("model M(t) { param a; y = a*t; loss ‸hubre(2) }", "model M(t) { param a; y = a*t; loss huber(2) }")]
    [InlineData("a + 2‸x", "a + 2*x")]
    [InlineData("a ‸x", "a*x")]
    [InlineData("a*sin ‸x", "a*sin(x)")]
    [InlineData("a*exp‸(-x # open", "a*exp(-x) # open")]
    [InlineData("a*x‸) + b", "a*x + b")]
    [InlineData("model M(t) { param a; y = a*t + ‸e }", "model M(t) { param a; y = a*t + exp(1) }")]
    [InlineData("model M(t) { param a = 1; y = a*t + ‸base }", "model M(t) { param a = 1, base; y = a*t + base }")]
    [InlineData("model M(t) {\n    y = ‸rate*t\n}", "model M(t) {\n    param rate\n    y = rate*t\n}")]
    public void The_first_quick_fix_mends_the_text(string text, string mended)
    {
        JsonElement edit = editor.AskAt("codeAction", text).At("result.0.edit");
        Assert.Equal(mended, editor.Apply(edit));

        editor.Open(mended);
        Assert.Equal(0, editor.Diagnostics.GetArrayLength());
    }

    [Theory]
    [InlineData(
        "model A(s) { param p }\nmodel B(t) {\n param amp\n let env = 1\n y = ‸", "t amp env exp pi", "s p param")]
    [InlineData("model B(t) {\n param amp\n y = exp(am‸\n}", "amp", "am")]
    [InlineData("model B(t) {\n pa‸\n}", "param derive state", "model pa")]
    [InlineData("mo‸", "model fn", "param mo")]
    [InlineData("loss own(u) = u^2\nmodel B(t) { loss h‸ }", "huber mm own", "exp t")]
    [InlineData("model B(t) { y ~ ‸", "poisson binomial normal", "huber")]
    [InlineData("model B(t) { param a }\nfn f(u, k = 1) = ‸\n", "u k f", "a t")]
    [InlineData("a*x + sum(i = 1..3, ‸) + sum(j = 1..2, j)", "a x i", "j")]
    [InlineData("model B(t) { param a = 1 ‸", "in", "scale")]
    [InlineData("a*x # ex‸", "", "exp a")]
    [InlineData("model B(t) { param ‸", "", "exp t")]
    public void Completion_offers_what_can_stand_there(string text, string offered, string withheld)
    {
        HashSet<string?> labels =
            [.. editor.AskAt("completion", text).List("result").Select(item => item.Text("label"))];

        Assert.All(offered.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => Assert.Contains(word, labels));
        Assert.All(withheld.Split(' '), word => Assert.DoesNotContain(word, labels));
    }

    [Theory]
    [InlineData("a*gaussian(x, ‸", "gaussian(x, mid, sigma)", "mid")]
    [InlineData("a*gaussian(atan2(1, 2), (m + ‸1), s)", "gaussian(x, mid, sigma)", "mid")]
    [InlineData("a*gaussian(np.arctan2(‸", "atan2(y, x)", "y")]
    [InlineData("a*gaussian(x,\n  m,\n  ‸", "gaussian(x, mid, sigma)", "sigma")]
    [InlineData("max(a, b, c, d‸)", "max(x, y, …)", "…")]
    [InlineData("fn f(u, v, k = 2*pi) = u\nf(x, k = ‸", "f(u, v, k = 2*pi)", "k = 2*pi")]
    [InlineData("model M(x) { loss huber(‸", "huber(k = 1.345)", "k = 1.345")]
    [InlineData("loss own(u, k = 1) = u^2\nmodel M(x) { loss own(‸", "own(u, k = 1)", "k = 1")]
    [InlineData("y ~ binomial(n, ‸", "binomial(trials, chance)", "chance")]
    public void Signature_help_marks_the_argument(string text, string signature, string argument)
    {
        JsonElement help = editor.AskAt("signatureHelp", text).At("result");
        JsonElement place = help.At($"signatures.0.parameters.{help.Number("activeParameter")}.label");

        Assert.Equal(signature, help.Text("signatures.0.label"));
        Assert.Equal(argument, signature[place[0].GetInt32()..place[1].GetInt32()]);
    }

    [Theory]
    [InlineData("signatureHelp", "exp(x)‸")]
    [InlineData("signatureHelp", "exp(x\n‸")]
    [InlineData("definition", "ex‸p(x)")]
    [InlineData("prepareRename", "p‸i*x")]
    [InlineData("hover", "a*x # ‸a")]
    public void Nothing_is_said_where_nothing_applies(string method, string text) =>
        Assert.Equal(JsonValueKind.Null, editor.AskAt(method, text).At("result").ValueKind);

    [Theory]
    [InlineData("model A(t) { param k }\nmodel B(t) { y = ‸k*t +\n param j, §k }")]
    [InlineData("a*‸bell(x)\nfn §bell(u) = u")]
    [InlineData("fn f(u, §k = 1) = u*k\nmodel M(t) { param k; y = f(t, ‸k = k) }")]
    [InlineData("model M(t) { param k, §a[1..2]; y = sum(k = 1..2, ‸a[k]) }")]
    [InlineData("model M(t) { param k, a[1..2]; y = k*sum(§k = 1..2, a[‸k]) }")]
    [InlineData("model M(t) { param §k; y = sum(k = 1..2, k)*‸k }")]
    [InlineData("model M(t) { param a; state §u = a; ‸u' = -u; y = u }")]
    [InlineData("loss §own(u) = u^2\nmodel M(t) { loss ‸own }")]
    [InlineData("§a*x + ‸a")]
    public void A_definition_is_found_in_the_right_scope(string text)
    {
        JsonElement place = editor.AskAt("definition", text.Replace("§", "")).At("result.range.start");

        Assert.Equal(text.Replace("‸", "").IndexOf('§'), editor.Offset(place));
    }

    /// <summary>Each Q is the same name, and each q another one that is spelt alike.</summary>
    [Theory]
    [InlineData(
        "model A(t) { param ‸Q; y = Q*t; prior Q = 1 sigma 2; derive d = 2*Q } # q\nmodel B(t) { param q; y = q*t }")]
    [InlineData("fn f(u, Q = 1) = u*‸Q\nmodel M(t) { param q; y = f(t, Q = q) }")]
    [InlineData("fn ‸Q(u) = u\nmodel M(t) { param a; y = a*Q(Q(t)) }")]
    [InlineData("model M(t) { param a; state Q = a, Q' = 0; ‸Q'' = -Q; when t = 1: Q = 0; y = Q }")]
    [InlineData("model M(t) { param ‸Q[1..2]; y = Q[1] + Q[2]*t; constraint Q[1] < Q[2] }")]
    [InlineData("model M(t) { param a; ‸Q = a*t; sigma Q = 0.1*fitted }")]
    [InlineData("model M(t) { param q; y = q*integral(‸Q in 0..t, Q^2) }")]
    [InlineData("model M(‸Q) { param a; y = a*Q + (\n}")]
    public void Rename_changes_every_use_and_nothing_else(string text)
    {
        JsonElement edit = editor.AskAt("rename", text.Replace('Q', 'q'), "τ").At("result");

        Assert.Equal(text.Replace("‸", "").Replace('Q', 'τ'), editor.Apply(edit));
    }

    [Theory]
    [InlineData("model M(t) { param ‸a, b; y = a*t + b }", "b", "clash")]
    [InlineData("model M(t) { param ‸a; y = sum(i = 1..2, a*t^i) }", "i", "clash")]
    [InlineData("model M(t) { param ‸a; y = a*t }", "pi", "clash")]
    [InlineData("a*‸x", "t", "change what is fitted")]
    [InlineData("‸a*x", "2b", "not a name")]
    [InlineData("‸a*x", "", "not a name")]
    [InlineData("‸exp(x)", "b", "Only a name of this file")]
    public void Rename_refuses_what_would_change_the_meaning(string text, string name, string reason) =>
        Assert.Contains(reason, editor.AskAt("rename", text, name).Text("error.message"), StringComparison.Ordinal);

    [Theory]
    [InlineData(
        "model M(t) {\n /// The *rate* <b>\n param a, k = 2 in 0..inf\n v = a*exp(-‸k*t)\n}",
        "```fit\nparam k = 2 in 0..inf\n```\n\nparameter of M\n\nThe \\*rate\\* \\<b\\>\n\n```fit\n∂v/∂k = -a*t*exp(-k*t)\n```")]
    [InlineData("a*sin(‸w*x)", "∂y/∂w = a*x*cos(w*x)")]
    [InlineData("a*‸x", "input")]
    [InlineData("model M(t) { param a[1..2]; y = a[1] + ‸a[2]*t }", "```fit\n∂y/∂a[2] = t\n```")]
    [InlineData("model M(t) { param ‸k; state u = 1; u' = -k*u; y = u }", "∂u'/∂k = -u")]
    [InlineData("0 = x^2 + y^2 - ‸r^2", "= -2*r")]
    [InlineData("solve(u in 0..9, u^3 = ‸a*x)", "no closed formula")]
    [InlineData("model M(t) { param ‸a; y = a*t; derive d = ( }", "∂y/∂a = t")]
    [InlineData("/// A bump.\nfn f(u) = u^2\na*‸f(x)", "fn f(u) = u^2\n```\n\nfunction\n\nA bump.")]
    [InlineData("‸voigt(x, m, s, g)", "voigt(x, mid, sigma, hwhm)\n```\n\nbuilt-in function")]
    public void Hover_shows_the_role_the_comment_and_the_derivative(string text, string part) =>
        Assert.Contains(part, editor.AskAt("hover", text).Text("result.contents.value"), StringComparison.Ordinal);
}
