using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Net.Http;
using System.Runtime.Serialization;
using System.Text;
using System.Text.RegularExpressions;
using System.Threading;
using System.Xml;
using FLS.Data.WebApi;
using FLS.Data.WebApi.Audit;
using FLS.Data.WebApi.Club;
using FLS.Data.WebApi.Globalization;
using FLS.Data.WebApi.Person;
using FLS.Data.WebApi.User;

// Reads and writes each legacy type against the demo at the URL in its argument. Any surprise is an exception.
static class Caller
{
    static readonly HttpClient http = new HttpClient();
    static int checks;

    static void Main(string[] args)
    {
        http.BaseAddress = new Uri(args[0] + "/api/v1/");
        http.DefaultRequestHeaders.Add("Authorization", "Bearer demo");
        http.DefaultRequestHeaders.Add("Accept", "application/xml");

        List<RoleOverview> roles = Get<List<RoleOverview>>("userroles");
        Expect(roles[1].RoleName, "Segelflugleiter");
        Expect(Get<List<UserAccountStateListItem>>("useraccountstates")[1].UserAccountStateId, 10);
        Expect(Get<List<LanguageListItem>>("languages")[0].LanguageKey, "DE");
        Expect(Get<List<ClubOverview>>("clubs").Count, 2);
        Expect(Get<ClubDetails>("clubs/my").ClubName, "Demo Gliding Club");
        Expect(Get<List<PersonListItem>>("persons/listitems").Count, 0);
        Expect(Get<PersonDetails>("persons/my"), null);

        var user = Send<UserDetails>("POST", "users", new UserRegistrationDetails
        {
            UserName = "dotnet", FriendlyName = "Größe <&> 🛩", NotificationEmail = "dotnet@example.org", UserRoleIds = new List<Guid> { roles[1].RoleId },
        });
        Expect(user.FriendlyName, "Größe <&> 🛩");
        NewestCode(1); // One that is still queued would not be queued again.
        Send<UserDetails>("POST", "users/resendemailtoken", new EmailTokenResendRequest { UserId = user.UserId, UserName = "dotnet" });
        var confirmed = Get<EmailConfirmationResult>("users/ConfirmEmail?userId=" + user.UserId + "&code=" + NewestCode(2));
        Send("POST", "users/resetpassword", new PasswordResetRequest { UserId = user.UserId, PasswordResetCode = confirmed.PasswordResetCode, NewPassword = "first password" });
        Send("POST", "users/lostpassword", new LostPasswordRequest { UsernameOrNotificationEmailAddress = "dotnet", SearchForUsernameOnly = true });
        Send("POST", "users/resetpassword", new PasswordResetRequest { UserId = user.UserId, PasswordResetCode = NewestCode(3), NewPassword = "second password" });
        Send("PUT", "users/changepassword", new PasswordChangeRequest { OldPassword = "demo-password", NewPassword = "another password" });

        user = Get<UserDetails>("users/name/dotnet");
        user.Remarks = "two\r\nlines";
        user.PersonId = Guid.NewGuid();
        Expect(Write(Send<UserDetails>("PUT", "users/" + user.UserId, user)), Write(user));
        var fresh = new UserDetails { ClubId = user.ClubId, UserName = "dotnet", FriendlyName = "Fresh", NotificationEmail = user.NotificationEmail, AccountState = 1 };
        Expect(Send<UserDetails>("PUT", "users/" + user.UserId, fresh).EmailConfirmed, true);

        Expect(Get<List<UserOverview>>("users").Single(listed => listed.UserId == user.UserId).AccountState, "Aktiv");
        var page = Send<PagedListOfUserOverview>("POST", "users/page/0/2", new PageableSearchFilter<UserOverviewSearchFilter>
        {
            Sorting = new Dictionary<string, string> { { "UserName", "desc" } }, SearchFilter = new UserOverviewSearchFilter { UserName = "admin" },
        });
        Expect(page.TotalRows + " " + page.Items[0].UserName, "3 otheradmin");
        List<AuditLogOverview> logs = Get<List<AuditLogOverview>>("auditlogs/User/" + user.UserId);
        Expect(logs[0].PropertyChanges[0].NewValue + " " + logs.Last().EventTypeName, "Fresh Added");
        Expect(logs[0].EventDateTime.Kind, DateTimeKind.Unspecified);
        Console.WriteLine(checks + " checks passed");
    }

    static void Expect(object got, object want)
    {
        checks++;
        if (!Equals(got, want)) throw new Exception("got " + got + "\nwant " + want);
    }

    static string NewestCode(int mails)
    {
        for (int tries = 0; tries < 600; tries++)
        {
            string[] codes = Regex.Matches(http.GetStringAsync("/console/mailbox").Result, "href=\"[^\"]*code=(\\w+)")
                .Cast<Match>().Select(match => match.Groups[1].Value).ToArray();
            if (codes.Length == mails) return codes[0];
            Thread.Sleep(100);
        }
        throw new Exception("no mail came");
    }

    static string Write(object value, Type type = null)
    {
        var text = new StringBuilder();
        using (XmlWriter writer = XmlWriter.Create(text, new XmlWriterSettings { OmitXmlDeclaration = true, NewLineChars = "\r\n" }))
        {
            new DataContractSerializer(type ?? value.GetType()).WriteObject(writer, value);
        }
        return text.ToString();
    }

    static string Send(string method, string path, object body)
    {
        var request = new HttpRequestMessage(new HttpMethod(method), path);
        if (body != null) request.Content = new StringContent(Write(body), Encoding.UTF8, "application/xml");
        HttpResponseMessage response = http.SendAsync(request).Result;
        string answer = response.Content.ReadAsStringAsync().Result;
        if (!response.IsSuccessStatusCode) throw new Exception(method + " " + path + ": " + answer);
        return answer;
    }

    // The serializer skips a member that is out of place without a word, so what it read must give the same text again.
    static T Send<T>(string method, string path, object body)
    {
        string answer = Send(method, path, body);
        var value = (T)new DataContractSerializer(typeof(T)).ReadObject(XmlReader.Create(new StringReader(answer)));
        Expect(answer, Write(value, typeof(T)));
        return value;
    }

    static T Get<T>(string path)
    {
        return Send<T>("GET", path, null);
    }
}
