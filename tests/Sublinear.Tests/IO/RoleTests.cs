using System.Text;
using Sublinear.IO;
using Sublinear.LowRank;
using static Sublinear.Tests.IO.Files;

namespace Sublinear.Tests.IO;

/// <summary>Logs laid out as well-known public ones are. " / " separates lines.</summary>
public class RoleTests
{
    private static readonly ReadOptions ForRecommending = new() { Preferred = MatrixFormat.Ratings };

    /// <summary>Each header, a line of it, and the columns of its user, item, rating, time and event.</summary>
    public static TheoryData<string, string, string> Headers => new()
    {
        { "timestamp,visitorid,event,itemid,transactionid", "1500000000001,1,view,10,", "visitorid,itemid,,timestamp,event" },
        { "event_type,product_id,category_id,user_id", "view,10,700000,1", "user_id,product_id,,,event_type" },
        { "event_time,event_type,product_id,category_code,brand,price,user_id,user_session", "2019-10-01 00:00:00 UTC,view,44,a.b,acme,35.79,541,72d7", "user_id,product_id,,event_time,event_type" },
        { "id,user_id,course_id,rating", "1,7,10,4", "user_id,course_id,rating,," },
        { "id,user_id,widget_id,rating", "1,7,10,4", "user_id,widget_id,rating,," },
        { "Member_number,Date,itemDescription", "1808,21-07-2015,tropical fruit", "Member_number,itemDescription,,Date," },
        { "item_id:token,user_id:token,rating:float,timestamp:float", "10,1,4,881250949", "user_id,item_id,rating,timestamp," },
        { "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country", "536365,85123A,WHITE HEART,6,12/1/2010 8:26,2.55,17850,France", "CustomerID,StockCode,Quantity,InvoiceDate," },
        { "t_dat,customer_id,article_id,price,sales_channel_id", "2018-09-20,00a1,0663713001,0.05,2", "customer_id,article_id,,t_dat," },
        { "order_id,product_id,add_to_cart_order,reordered", "2,33120,1,1", "order_id,product_id,,," },
        { "Id,ProductId,UserId,ProfileName,HelpfulnessNumerator,Score,Time,Summary", "1,B001,A3S,del,1,5,1303862400,Good", "UserId,ProductId,Score,Time," },
        { "customer_id,review_id,product_id,product_parent,product_title,star_rating,helpful_votes,review_date", "7,R1,B0,99,Up,5,0,2015-08-31", "customer_id,product_id,star_rating,review_date," },
        { "review_id,user_id,business_id,stars,useful,text,date", "r1,u1,b1,3,0,Fine,2018-07-07 22:09:11", "user_id,business_id,stars,date," },
        { "User-ID,ISBN,Book-Rating", "276725,034545104X,0", "User-ID,ISBN,Book-Rating,," },
        { "userID,artistID,weight", "2,51,13883", "userID,artistID,weight,," },
        { "session,aid,ts,type", "0,1517085,1659304800025,clicks", "session,aid,,ts,type" },
        { "user,song,play_count,release_year", "a,b,3,1999", "user,song,play_count,," },
        { "user_id,movie_id,avg_rating", "1,2,3.5", "user_id,movie_id,,," },
        { "follower_user_id,followed_user_id", "1,2", "follower_user_id,followed_user_id,,," },
        { "source,target,weight", "1,2,3", "source,target,weight,," },
        { "row,col,value", "1,2,3", "row,col,value,," },
        { "name,title,score", "ann,Up,5", "name,title,score,," },
        { "city,product,sales", "Ayr,tea,500", "city,product,sales,," },
        { "session_id,user_id,item_id,eventdate", "1,NA,81766,2016-05-09", "session_id,item_id,,eventdate," },
        { "user_id,item_id,behavior_type,item_category,time", "1,10,4,4001,2014-12-06 02", "user_id,item_id,,time,behavior_type" },
        { "Datum,Kunde,Artikel,Menge", "31.01.2024,7,12,3", "Kunde,Artikel,Menge,Datum," },
    };

    [Theory]
    [MemberData(nameof(Headers))]
    public void NamesGiveRolesInAnyCaseAndWithAnySeparator(string header, string line, string roles)
    {
        foreach (string separator in (string[])[",", ";", "\t", "|"])
        {
            foreach (string names in (string[])[header, header.ToUpperInvariant(), header.ToLowerInvariant()])
            {
                string text = $"Export of March\n\n{names}\n{line}\n,,\n{line}\n".Replace(
                    ",", separator, StringComparison.Ordinal);
                Assert.Equal(roles, RolesOf(Read(text, ForRecommending)), ignoreCase: true);
            }
        }
    }

    [Theory]
    [InlineData("196,242,3,881250949 / 186,302,3,891717742", "1,2,3,4,")]
    [InlineData("1,2268318,2520377,pv,1511544070 / 1,2333346,2520771,buy,1511561733", "1,2,,5,4")]
    [InlineData("0,2010-10-19T23:55:27Z,30.23,-97.79,22847 / 0,2010-10-18T22:17:43Z,30.26,-97.74,420315", "1,5,,2,")]
    [InlineData("1,2014-04-07T10:51:09.277Z,214536502,0 / 1,2014-04-07T10:54:09.868Z,214536500,0", "1,3,,2,")]
    [InlineData("1500000000001,ann,tea / 1500000000002,bob,tea", "2,3,,1,")]
    [InlineData("ann,1558746218,5 / bob,1558746226,3", "1,2,3,,")]
    [InlineData("a1,3bd7,betty blowtorch,2137 / a1,,the doctors,1099 / a2,3bd7,betty blowtorch,12", "1,3,4,,")]
    [InlineData("1,10,4001 / 1,11,7 / 2,10,4001", "1,2,,,")]
    [InlineData("470,49bb,4bf5,Arts,40.71,-74.0,-240,2012-04-03 / 979,4a43,4bf6,Bridge,40.6,-74.04,-240,2012-04-03", "1,2,,8,")]
    [InlineData("1,10,2019 / 1,11,2020 / 2,10,2021", "1,2,,,")]
    [InlineData("1,10,20240131 / 1,11,20240201 / 2,10,20240202", "1,2,,3,")]
    [InlineData("1,10,13883 / 1,11,7 / 2,10,250", "1,2,3,,")]
    public void WithoutAHeaderTheCellsGiveRoles(string text, string roles) =>
        Assert.Equal(roles, RolesOf(Read(Lines(text), ForRecommending)));

    [Theory]
    [InlineData("category_id")]
    [InlineData("category")]
    [InlineData("session_id")]
    [InlineData("Session")]
    [InlineData("order")]
    [InlineData("OrderNo")]
    [InlineData("year")]
    [InlineData("day")]
    [InlineData("price")]
    [InlineData("shelf")]
    public void AThirdColumnOfNumbersIsNotThereforeTheValue(string name) => Assert.Equal(
        "1 10 1; 1 11 1; 2 10 1", Entries(Read(Lines($"user_id,item_id,{name} / 1,10,4001 / 1,11,7 / 2,10,4001"))));

    [Theory]
    [InlineData("user,rating,date / 1,5,2024-01-31 / 2,3,2024-02-01", "no item column", "--item-column")]
    [InlineData("user,artist,track / a,x,p / b,x,q", "column 2 ('artist') or column 3 ('track')", "--item-column")]
    [InlineData("user,item,clicks,purchases / a,x,3,1", "('clicks') or column 4", "--rating-column none")]
    [InlineData("user,item,shelf / a,x,340 / b,y,17", "column 3 ('shelf')", "--rating-column none")]
    public void WhereTheReadingIsInDoubtItStopsAndNamesTheOption(string text, string cause, string option) =>
        Refused(Lines(text), cause, option);

    [Fact]
    public void LooseNamesDoNotMakeAWideTableALog() => Assert.Equal(
        MatrixFormat.Table,
        Read(Lines("spend,orders,account,page,date / 1.5,2,3,4,2024-01-31 / 2.5,2,3,4,2024-02-01")).Format);

    [Fact]
    public void WeightsValueEachTypeOfEventAndAddUp()
    {
        string log =
            Lines("time,user,action,item / 30,a,view,x / 10,a,Cart,x / 20,a,view,x / 40,b,hover,y / 50,c,view,y");
        Dictionary<string, double> weights = new() { ["view"] = 1, ["cart"] = 3 };
        Refused(Encoding.UTF8.GetBytes(log), new() { EventWeights = weights }, "Line 5", "'hover' has no weight");
        weights["hover"] = 0;
        MatrixData data = Read(log, new() { EventWeights = weights });
        Assert.Equal("a x 5; c y 1", Entries(data));
        Assert.Equal([30, 50], data.Times.ToArray());
        AssertWarns(Read(log), "--weights");
        Refused("user,item\na,x\n"u8.ToArray(), new() { EventWeights = weights }, "--event-column");
    }

    [Fact]
    public void TheCallerOverrulesTheTimeAndTheEvent()
    {
        Dictionary<string, double> weights = new() { ["2"] = 9 };
        MatrixData data = Read(
            Lines("user,item,timestamp,step,kind / a,x,1500000000,7,2"),
            new() { TimeColumn = "step", EventColumn = "last", EventWeights = weights });
        Assert.Equal(("a x 9", 7.0), (Entries(data), data.Times.Span[0]));
        Assert.True(Read("user,item,timestamp\na,x,1500000000\n", new() { TimeColumn = "none" }).Times.IsEmpty);
    }

    [Theory]
    [InlineData("1.0,10.0,5.0 / 2.0,10.0,3.0 / 2.0,11.0,4.0", "1 10 5; 2 10 3; 2 11 4")]
    [InlineData("user,item / 1.000000e+00,1.200000e+01 / 1,7.0", "1 12 1; 1 7 1")]
    [InlineData("user,item / 1.0,1.23457E+11 / 1.5,007", "1.0 1.23457E+11 1; 1.5 007 1")]
    public void AColumnOfWholeNumbersSavedAsFloatsLosesItsFractions(string text, string expected) =>
        Assert.Equal(expected, Entries(Read(Lines(text))));

    [Fact]
    public void AModelSavedWithFloatsForIdsStillMatchesItsFile() =>
        Assert.Equal("0 5", Show(Read("user,item,rating\n1.0,10.0,5\n").AlignTo(new(2, new(["11.0", "10.0"]))).Matrix));

    [Theory]
    [InlineData("a b,x / a\u00a0b,y", 2)]
    [InlineData("a,x / a\u00a0,y", 1)]
    public void IdsThatDifferOnlyByANoBreakSpaceGetAWarning(string text, int users)
    {
        MatrixData data = Read(Lines("user,item / " + text));
        AssertWarns(data, "no-break space");
        Assert.Equal(users, data.Matrix.Rows);
    }

    [Theory]
    [InlineData("userId,10,11,12,13")]
    [InlineData("ID,a,b,c,d")]
    [InlineData("user,Heat,Up,Scary Movie,Jaws")]
    public void AFirstColumnOfIdsNamesTheRows(string header)
    {
        foreach (ReadOptions options in (ReadOptions[])[new(), ForRecommending])
        {
            MatrixData data = Read(Lines($"{header} / 101,5,4,0,0 / 102,0,1,5,2 / 103,4,0,1,0"), options);
            Assert.Equal(["101", "102", "103"], data.RowIds!);
            Assert.Equal(header.Split(',')[1..], data.ColumnIds!);
            Assert.Equal(7.33586, Svd.Truncated(data.Matrix, 3).SingularValues.Span[0], 1e-5);
        }
    }

    private static string Lines(string text) => text.Replace(" / ", "\n", StringComparison.Ordinal) + "\n";

    private static string RolesOf(MatrixData data) =>
        data.Roles is { } roles
            ? $"{roles.User},{roles.Item},{roles.Rating},{roles.Time},{roles.Event}"
            : $"{data.Format}";
}
