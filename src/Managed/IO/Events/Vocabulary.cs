using System.Collections.Frozen;

namespace Sublinear.IO.Events;

/// <summary>What a column's name says that it holds.</summary>
internal enum Meaning
{
    Unknown,
    User,
    Item,
    Value,
    Time,
    Event,

    /// <summary>The number or id of the line itself.</summary>
    Row,

    /// <summary>Something that has no role, such as a price or a year.</summary>
    Other,
}

/// <summary>How strong a word's claim to a role is. Of two columns, that of the higher tier gets it.</summary>
internal static class Tiers
{
    /// <summary>It serves only where there is nothing better, as a session does for a user.</summary>
    public const int StandIn = 1;

    /// <summary>It often has the role, as an account or a count does.</summary>
    public const int Loose = 2;

    /// <summary>It is a kind of user, item or rating, as a customer, a film or a score is.</summary>
    public const int Specific = 3;

    /// <summary>It is the word for any user or item.</summary>
    public const int Generic = 4;

    /// <summary>It is a word for ratings, and for nothing else.</summary>
    public const int Rating = 4;
}

/// <summary>The words that logs use, in lower case and without spaces.</summary>
internal static class Vocabulary
{
    /// <summary>Each word's meaning and tier.</summary>
    public static readonly FrozenDictionary<string, (Meaning Meaning, int Tier)> Words = FrozenDictionary.Create(
    [
        .. Group(Meaning.User, Tiers.Generic, "user uid usr benutzer nutzer usuario utilisateur"),
        .. Group(Meaning.User, Tiers.Specific,
            "customer cust reviewer visitor member client listener reader player buyer shopper student learner "
            + "subscriber viewer rater patron consumer household guest borrower donor kunde cliente"),
        .. Group(Meaning.User, Tiers.Loose, "account person profile author cookie anonymous playlist steam"),
        .. Group(Meaning.User, Tiers.StandIn, "session order invoice basket transaction receipt visit"),
        .. Group(Meaning.Item, Tiers.Generic,
            "item iid product prod sku asin isbn stock goods artikel produkt producto produit"),
        .. Group(Meaning.Item, Tiers.Specific,
            "movie film book song track artist album game article business anime course video recipe app news "
            + "post content venue poi restaurant hotel listing job paper show episode beer joke music podcast "
            + "document repo ad aid offer merchant place location streamer"),
        .. Group(Meaning.Item, Tiers.Loose, "title url page"),
        .. Group(Meaning.Item, Tiers.StandIn,
            "description name category cat genre tag brand shop store seller channel topic"),
        .. Group(Meaning.Value, Tiers.Rating + 1, "rating star bewertung"),
        .. Group(Meaning.Value, Tiers.Rating, "overall"),
        .. Group(Meaning.Value, Tiers.Specific, "score grade"),
        .. Group(Meaning.Value, Tiers.Loose,
            "count cnt plays playcount weight quantity qty value clicks views listens purchases visits streams "
            + "hours playtime watchtime dwelltime frequency freq confidence strength preference anzahl menge"),
        .. Group(Meaning.Value, Tiers.StandIn, "label amount sales units times minutes seconds duration"),
        .. Group(Meaning.Time, Tiers.Loose, "timestamp datetime time date ts tstamp epoch unixtime when datum fecha"),
        .. Group(Meaning.Time, Tiers.StandIn, "at dat dt day created updated"),
        .. Group(Meaning.Event, Tiers.Loose,
            "event eventtype action actiontype behavior behaviortype behaviour behaviourtype interaction "
            + "interactiontype activity activitytype"),
        .. Group(Meaning.Event, Tiers.StandIn, "type"),
        .. Group(Meaning.Row, Tiers.StandIn, "row index idx id no nr unnamed0 record line log review"),
        .. Group(Meaning.Other, Tiers.StandIn,
            "year month week weekday dow dayofweek hour minute quarter season age gender sex occupation zip "
            + "zipcode postcode country city state region language lat latitude lon lng longitude price cost "
            + "discount tax revenue position rank slot version device platform browser os status comment text "
            + "summary department aisle campaign warehouse group segment cluster fold split offset timezone ip port"),
    ]);

    /// <summary>Endings that make a name that of an id.</summary>
    public static readonly string[] IdEndings =
        "id ids idx index key no nr num number code uuid guid hash sha1 mbid".Split(' ');

    /// <summary>Endings that make a name that of a label, which serves as an id where there is none.</summary>
    public static readonly string[] LabelEndings = "name title description desc login email".Split(' ');

    /// <summary>Words which show that a value or a time describes the user or the item, and not the event.</summary>
    public static readonly string[] Attributes =
    [
        .. "avg average mean median imdb helpful funny useful ratingcount ratingscount reviewcount".Split(' '),
        .. "numrating numberof release birth signup regist publi runtime lifetime".Split(' '),
    ];

    public static readonly FrozenSet<string> EventTypes =
        ("view viewed pageview pv detail impression click clicked clicks cart carts addtocart removefromcart fav "
            + "favorite favourite wishlist like dislike buy bought purchase purchased order orders transaction "
            + "checkout play skip listen watch read share bookmark follow download install rate search")
        .Split(' ').ToFrozenSet();

    /// <summary>A text's letters and digits, in lower case.</summary>
    public static string Squash(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static IEnumerable<KeyValuePair<string, (Meaning, int)>> Group(Meaning meaning, int tier, string words) =>
        words.Split(' ').Select(word => KeyValuePair.Create(word, (meaning, tier)));
}
