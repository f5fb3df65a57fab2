using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Net;
using System.Runtime.Serialization.Json;
using System.Security.Claims;
using System.Threading.Tasks;
using FLS.Server.Web;
using Mono.Data.Sqlite;

// Like SQL Server's older collations, it ignores letter case and emoji.
[SqliteFunction(Name = "OLD", FuncType = FunctionType.Collation)]
class OldCollation : SqliteFunction
{
    public override int Compare(string a, string b)
    {
        return string.Compare(WithoutEmoji(a), WithoutEmoji(b), StringComparison.OrdinalIgnoreCase);
    }

    static string WithoutEmoji(string text)
    {
        return string.Concat(text.Where(c => !char.IsSurrogate(c)));
    }
}

// Stands in for the old server: it takes the name and the roles from the identity, and looks the name up in its Users table.
// Arguments: its own URL, that of flsusers' /graphql, the database file, and the schema.
static class StandIn
{
    static string database;

    static void Main(string[] args)
    {
        Trace.Listeners.Add(new ConsoleTraceListener());
        SqliteFunction.RegisterFunction(typeof(OldCollation));
        database = args[2];
        using (DbConnection connection = NewConnection())
        {
            connection.Open();
            Command(connection, File.ReadAllText(args[3])).ExecuteNonQuery();
        }
        var signIn = new FlsUsersSignIn(new Uri(args[1]), NewConnection);
        var listener = new HttpListener { Prefixes = { args[0] } };
        listener.Start();
        Console.WriteLine("listening");
        while (true)
        {
            HttpListenerContext context = listener.GetContext();
            Task.Run(() => Serve(context, signIn));
        }
    }

    static DbConnection NewConnection()
    {
        return new SqliteConnection("Data Source=" + database + ";BinaryGUID=false");
    }

    static DbCommand Command(DbConnection connection, string sql)
    {
        DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    static async Task Serve(HttpListenerContext context, FlsUsersSignIn signIn)
    {
        using (HttpListenerResponse response = context.Response)
        {
            string token = (context.Request.Headers["Authorization"] ?? "").Replace("Bearer ", "");
            ClaimsIdentity identity = await signIn.IdentifyAsync(token);
            if (identity == null)
            {
                response.StatusCode = 401;
                return;
            }
            Dictionary<string, string> caller = LookUp(identity.Name);
            caller["Claims"] = string.Join(" ", identity.FindAll(ClaimTypes.Role).Select(claim => claim.Value));
            var settings = new DataContractJsonSerializerSettings { UseSimpleDictionaryFormat = true };
            new DataContractJsonSerializer(caller.GetType(), settings).WriteObject(response.OutputStream, caller);
        }
    }

    static Dictionary<string, string> LookUp(string name)
    {
        using (DbConnection connection = NewConnection())
        {
            connection.Open();
            DbCommand command = Command(connection, @"SELECT UserId, Username, ClubId, PersonId, Remarks, LanguageId, SecurityStamp,
                    (SELECT group_concat(RoleApplicationKeyString, ' ') FROM UserRoles JOIN Roles USING (RoleId) WHERE UserId = Users.UserId) AS Roles,
                    (SELECT Count FROM Writes) AS Writes
                FROM Users WHERE Username = @name");
            command.Parameters.Add(new SqliteParameter("@name", name));
            using (DbDataReader row = command.ExecuteReader())
            {
                row.Read();
                return Enumerable.Range(0, row.FieldCount).ToDictionary(row.GetName, i => row.GetValue(i).ToString());
            }
        }
    }
}
