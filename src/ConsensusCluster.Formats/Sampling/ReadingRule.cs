namespace ConsensusCluster.Formats;

/// <summary>One of an ordered list of rules, of which the first that applies decides how a text is read.</summary>
/// <param name="Name">What the rule looks for.</param>
/// <param name="Example">A text that this rule decides. The tests check that it does.</param>
/// <param name="Verdict">What follows.</param>
/// <param name="Applies">The test.</param>
internal sealed record ReadingRule<TEvidence, TVerdict>(
    string Name, string Example, TVerdict Verdict, Func<TEvidence, bool> Applies);
