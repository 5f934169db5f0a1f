using System.Net.Http.Json;
using System.Text.Json.Nodes;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Sublinear.Hosting.Tests.Api;

// The exporter hears every recommender in the process, so no other test may run meanwhile.
[CollectionDefinition(nameof(MonitoringTests), DisableParallelization = true)]
[Collection(nameof(MonitoringTests))]
public class MonitoringTests
{
    // The top 20 of the user "new" holds every item of the model, so of these four only the unknown item is a miss.
    // The repeated one is not checked.
    private static readonly Rating[] Arrivals =
        [new("new", "a0", 1), new("new", "a1", 1), new("new", "a2", 1), new("new", "b0", 1), new("new", "unknown", 1)];

    [Fact]
    public async Task FreshnessAndTheHitRateAreReported()
    {
        await using TestApi api = await (await TestApi.Start()).Trained([.. TestHost.Tastes, Arrivals[0]]);
        await api.Live.UpdateAsync(Arrivals);
        await api.Ask("{}");
        await TestApi.Until(() => api.Live.Engine.Hits.Totals.Checks == 4);
        api.Clock.Advance(TimeSpan.FromSeconds(15));

        JsonNode status = (await api.Client.GetFromJsonAsync<JsonNode>("/status"))!;
        Assert.Equal("15 5 0.75", $"{status["modelAge"]} {status["staleUpdates"]} {status["hitRate"]}");
        Assert.Equal(
            ["1 4 3", "0 0 0"],
            status["periods"]!.AsArray().Select(period => $"{period!["queries"]} {period["checks"]} {period["hits"]}"));
        Assert.Matches(@"(?m)^sublinear_hit_rate\S* 0\.75\b", await api.Client.GetStringAsync("/metrics"));

        await api.Do("POST /refit");
        Assert.Equal(0, (int)(await api.Client.GetFromJsonAsync<JsonNode>("/status"))!["staleUpdates"]!);
    }

    [SkippableFact]
    public async Task ThePageWorksInABrowserUnderAPrefixWithAKeyAndShowsIdsAsText()
    {
        Skip.IfNot(Programs.IsInstalled("chromedriver"), "chromium and chromium-driver are not installed.");
        const string User = "<b>../ann</b>", Item = "<img src=x onerror=alert(1)>";
        await using TestApi api = await TestApi.Start(
            api: options => (options.ApiKey, options.ReadKey) = ("full", "read"), prefix: "/shop");
        await api.Trained([.. TestHost.Tastes, Arrivals[0], new("u0", Item, 1), new(User, Item, 2)]);
        await api.Live.UpdateAsync(Arrivals);
        await TestApi.Until(() => api.Live.Engine.Hits.Totals.Checks == 4);
        await api.Do("POST /shop/recommendations", "{}", ("X-Api-Key", "read"));
        api.Clock.Advance(TimeSpan.FromSeconds(30));

        using ChromeDriver browser = StartBrowser();
        browser.Navigate().GoToUrl($"http://anyone:read@{api.Client.BaseAddress!.Authority}/shop");
        await TestApi.Until(() => Text("#hits output") != "");
        Assert.Equal(["Healthy", "30 s", "75%"], [Text("#health"), Text("#freshness output"), Text("#hits output")]);
        Assert.Matches(@"^[\d.]+ m?s$", Text("#latency output"));
        Assert.Contains("L", browser.FindElement(By.CssSelector("#freshness path")).GetDomAttribute("d"));

        browser.FindElement(By.Id("user")).SendKeys(User + Keys.Enter);
        await TestApi.Until(() => Text("#message") != "");
        Assert.Equal([Item, "2"], [Text("#history td"), Text("#history td:nth-child(2)")]);
        Assert.Matches("^a[0-3]$", Text("#recommendations td"));
        Assert.Equal(Item, Text("#recommendations td:nth-child(3)"));
        Assert.Empty(browser.FindElements(By.CssSelector("img, b")));
        Assert.Empty(browser.Manage().Logs.GetLog(LogType.Browser));

        string Text(string selector) => browser.FindElement(By.CssSelector(selector)).Text;
    }

    /// <summary>A browser that can look up no host, and so reaches only loopback.</summary>
    private static ChromeDriver StartBrowser()
    {
        ChromeOptions options = new();
        options.AddArguments(
            "--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-proxy-server", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        options.AddArguments(Environment.IsPrivilegedProcess ? ["--no-sandbox"] : ["--no-first-run"]);
        options.SetLoggingPreference(LogType.Browser, LogLevel.Warning);
        var driver = ChromeDriverService.CreateDefaultService(Programs.FolderOf("chromedriver"));
        return new(driver, options, TimeSpan.FromMinutes(3));
    }
}
