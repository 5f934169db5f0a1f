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

/// <summary>The words that logs use, in lower case and without spaces.</summary>
internal static class Vocabulary
{
    /// <summary>The tier of words that stand in only where there is nothing better, as a session does for a user.</summary>
    public const int StandIn = 1;

    /// <summary>The tier of the words for any user or item, as against those for a kind of one.</summary>
    public const int Generic = 4;

    /// <summary>The tier of the usual words for a rating, as against those for an amount.</summary>
    public const int Rating = 4;

    /// <summary>Each word's meaning and tier. Of two columns with one meaning, that of the higher tier gets the role.</summary>
    public static readonly FrozenDictionary<string, (Meaning Meaning, int Tier)> Words = new (Meaning, int, string)[]
    {
        (Meaning.User, Generic, "user uid usr benutzer nutzer usuario utilisateur"),
        (Meaning.User, 3, "customer cust reviewer visitor member client listener reader player buyer shopper student "
            + "learner subscriber viewer rater patron consumer household guest borrower donor kunde cliente"),
        (Meaning.User, 2, "account person profile author cookie anonymous playlist steam"),
        (Meaning.User, StandIn, "session order invoice basket transaction receipt visit"),
        (Meaning.Item, Generic, "item iid product prod sku asin isbn stock goods artikel produkt producto produit"),
        (Meaning.Item, 3, "movie film book song track artist album game article business anime course video recipe app "
            + "news post content venue poi restaurant hotel listing job paper show episode beer joke music podcast "
            + "document repo ad aid offer merchant place location streamer"),
        (Meaning.Item, 2, "title url page"),
        (Meaning.Item, StandIn, "description name category cat genre tag brand shop store seller channel topic"),
        (Meaning.Value, 5, "rating star bewertung"),
        (Meaning.Value, Rating, "overall"),
        (Meaning.Value, 3, "score grade"),
        (Meaning.Value, 2, "count cnt plays playcount weight quantity qty value clicks views listens purchases visits "
            + "streams hours playtime watchtime dwelltime frequency freq confidence strength preference anzahl menge"),
        (Meaning.Value, StandIn, "label"),
        (Meaning.Time, 2, "timestamp datetime time date ts tstamp epoch unixtime when datum fecha"),
        (Meaning.Time, StandIn, "at dat dt day created updated"),
        (Meaning.Event, 2, "event eventtype action actiontype behavior behaviortype behaviour behaviourtype "
            + "interaction interactiontype activity activitytype"),
        (Meaning.Event, StandIn, "type"),
        (Meaning.Row, 1, "row index idx id no nr unnamed0 record line log review"),
        (Meaning.Other, 1, "year month week weekday dow dayofweek hour minute quarter season age gender sex occupation "
            + "zip zipcode postcode country city state region language lat latitude lon lng longitude price cost "
            + "discount tax revenue position rank slot version device platform browser os source status comment text "
            + "summary department aisle campaign warehouse group segment cluster fold split offset timezone ip port"),
    }.SelectMany(line => line.Item3.Split(' ').Select(word => KeyValuePair.Create(word, (line.Item1, line.Item2))))
        .ToFrozenDictionary();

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
}
