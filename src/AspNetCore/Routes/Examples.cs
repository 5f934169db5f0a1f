namespace Sublinear.AspNetCore.Routes;

/// <summary>A body for each route that takes one, with every member, to show a caller whose own was refused.</summary>
internal static class Examples
{
    public const string Ratings = """[{"user": "ann", "item": "42", "value": 5}]""";

    public const string Events = """[{"user": "ann", "item": "42", "type": "view", "time": "2025-03-01T10:00:00Z","""
        + """ "value": 1, "mode": "add", "key": "k1"}]""";

    public const string Description = """{"categories": ["tea"], "hidden": false}""";

    public const string Question = """{"user": "ann", "items": ["42"], "count": 10, "offset": 0, "allow": null,"""
        + """ "deny": ["7"], "categories": ["tea"], "includeSeen": false, "explain": true}""";
}
