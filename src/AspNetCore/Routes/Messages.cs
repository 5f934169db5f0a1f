using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Sublinear.AspNetCore.Status;
using Sublinear.Hosting;

namespace Sublinear.AspNetCore.Routes;

// The API's JSON. A misspelt member of a request is an error: ignoring a "deny" or a "key" would do silent harm.
[JsonConverter(typeof(JsonStringEnumConverter<EventMode>))]
internal enum EventMode
{
    [JsonStringEnumMemberName("set")]
    Set,

    [JsonStringEnumMemberName("add")]
    Add,
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Event(
    string User,
    string Item,
    [property: Description("What was done, such as view. Its weight, if there are weights, multiplies the value.")]
    string? Type = null,
    [property: Description("ISO 8601, in UTC unless it has an offset. The default is now.")]
    DateTime? Time = null,
    double Value = 1,
    [property: Description("Whether the value replaces the pair's, or adds to it. Setting 0 removes the rating.")]
    EventMode Mode = EventMode.Set,
    [property: Description("An event that repeats the key, user and item of a recent one counts for nothing.")]
    string? Key = null);

internal sealed record EventReceipt(int Accepted, int Duplicates);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Question(
    string? User = null,
    [property: Description("What a visitor has looked at. With a user, these add to that user's history.")]
    string[]? Items = null,
    int Count = Requests.DefaultCount,
    [property: Description("How many better items to pass over.")]
    int Offset = 0,
    [property: Description("The only items that may be recommended.")]
    string[]? Allow = null,
    string[]? Deny = null,
    [property: Description("An item must have one of these.")]
    string[]? Categories = null,
    bool IncludeSeen = false,
    [property: Description("Whether to name the user's own items that add most to each score.")]
    bool Explain = false);

internal sealed record Reason(string Id, double Score);

internal sealed record Item(
    string Id,
    double Score,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Reason[]? Because = null);

internal sealed record Answer(
    Item[] Items,
    [property: Description("Whether the model knew nothing of the question, so these are the most rated items.")]
    bool IsFallback);

internal sealed record StoredRating(
    string User,
    string Item,
    double Value,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Type = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTimeOffset? Time = null);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ItemDescription(string[]? Categories = null, bool Hidden = false);

internal sealed record Health(string Status, string? Description, Dictionary<string, long> Counts);

// A rating without a value must be an error: as zero, it would remove one.
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Rating[]))]
[JsonSerializable(typeof(Event[]))]
[JsonSerializable(typeof(EventReceipt))]
[JsonSerializable(typeof(Question))]
[JsonSerializable(typeof(Answer))]
[JsonSerializable(typeof(StoredRating[]))]
[JsonSerializable(typeof(ItemDescription))]
[JsonSerializable(typeof(Health))]
[JsonSerializable(typeof(Overview))]
internal sealed partial class Json : JsonSerializerContext;
