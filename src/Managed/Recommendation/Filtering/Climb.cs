namespace Sublinear.Recommendation.Filtering;

/// <summary>Moves one parameter a step up (+1) or down (-1).</summary>
internal delegate FilterParameters Move(FilterParameters from, int direction);

/// <summary>A search for parameters, one at a time.</summary>
internal static class Climb
{
    /// <summary>
    /// Takes each move in turn, in either direction, for as long as it gains this share of the merit.
    /// </summary>
    public static Verdict From(
        Verdict best, Func<FilterParameters, Verdict> judge, double leastGain, params IEnumerable<Move> moves)
    {
        foreach (Move move in moves)
        {
            Verdict start = best;
            for (int direction = 1; direction >= -1 && best == start; direction -= 2)
            {
                while (move(best.Parameters, direction) is { Fault: null } next && next != best.Parameters
                    && judge(next) is var verdict && verdict.Merit > (1 + leastGain) * best.Merit)
                {
                    best = verdict;
                }
            }
        }

        return best;
    }

    /// <summary>A step that keeps a number short enough to print.</summary>
    public static double Step(double value, double by) => Math.Round(value + by, 3);
}
