using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Data.Common;
using System.Diagnostics;
using System.Linq;
using System.Net.Http;
using System.Net.Http.Headers;
using System.Runtime.Serialization;
using System.Runtime.Serialization.Json;
using System.Security.Claims;
using System.Text;
using System.Threading;
using System.Threading.Tasks;

namespace FLS.Server.Web
{
    /// <summary>
    /// Lets the old server accept the tokens of flsusers. The old server looks each caller up by name
    /// in its own Users table, so this also keeps that row in step. Make one, and share it.
    /// </summary>
    public sealed class FlsUsersSignIn
    {
        const string Query = "{\"query\": \"{ viewer { id version userName friendlyName notificationEmail emailConfirmed " +
            "clubId personId remarks accountState languageId forcePasswordChangeNextLogon roles { key } } }\"}";
        const int RemarksLength = 250;
        const int German = 1;
        const int OwnedByClub = 2;

        readonly Uri graphQL;
        readonly Func<DbConnection> newConnection;
        readonly HttpClient http = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(5) };
        readonly SemaphoreSlim writing = new SemaphoreSlim(1);
        // The old table has no column for this, so after a restart each user is written once more.
        readonly ConcurrentDictionary<Guid, int> writtenVersions = new ConcurrentDictionary<Guid, int>();

        public FlsUsersSignIn(Uri graphQL, Func<DbConnection> newConnection)
        {
            this.graphQL = graphQL;
            this.newConnection = newConnection;
        }

        /// <summary>Returns the token's user with the keys of its roles. On any doubt or fault, it returns null.</summary>
        public async Task<ClaimsIdentity> IdentifyAsync(string token)
        {
            // The old server would give a token with limits all of its user's rights.
            if (token == null || token.Contains("fls_read_") || token.Contains("fls_members_"))
            {
                return null;
            }
            try
            {
                // Asked every time, so that a user who is disabled is refused at once.
                Viewer viewer = await AskAsync(token).ConfigureAwait(false);
                if (viewer != null && !IsWritten(viewer))
                {
                    viewer = await AskAndWriteAsync(token).ConfigureAwait(false);
                }
                if (viewer == null)
                {
                    return null;
                }
                var identity = new ClaimsIdentity("Bearer");
                identity.AddClaim(new Claim(ClaimTypes.NameIdentifier, viewer.id.ToString()));
                identity.AddClaim(new Claim(ClaimTypes.Name, viewer.userName));
                identity.AddClaims(viewer.roles.Select(role => new Claim(ClaimTypes.Role, role.key)));
                return identity;
            }
            catch (Exception fault)
            {
                // The message of a FormatException would quote the token.
                Trace.TraceError("flsusers: a caller was refused: {0}", fault is FormatException ? "the token is malformed" : fault.Message);
                return null;
            }
        }

        async Task<Viewer> AskAsync(string token)
        {
            using (var request = new HttpRequestMessage(HttpMethod.Post, graphQL))
            {
                request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
                request.Content = new StringContent(Query, Encoding.UTF8, "application/json");
                using (HttpResponseMessage response = await http.SendAsync(request).ConfigureAwait(false))
                {
                    response.EnsureSuccessStatusCode();
                    var body = await response.Content.ReadAsStreamAsync().ConfigureAwait(false);
                    var answer = (Answer)new DataContractJsonSerializer(typeof(Answer)).ReadObject(body);
                    return answer.data == null ? null : answer.data.viewer;
                }
            }
        }

        bool IsWritten(Viewer viewer)
        {
            int version;
            return writtenVersions.TryGetValue(viewer.id, out version) && version == viewer.version;
        }

        // Asks again once its turn has come, so that an older version is never written over a newer one.
        async Task<Viewer> AskAndWriteAsync(string token)
        {
            await writing.WaitAsync().ConfigureAwait(false);
            try
            {
                Viewer viewer = await AskAsync(token).ConfigureAwait(false);
                if (viewer != null && !IsWritten(viewer))
                {
                    Write(viewer);
                    writtenVersions[viewer.id] = viewer.version;
                }
                return viewer;
            }
            finally
            {
                writing.Release();
            }
        }

        void Write(Viewer viewer)
        {
            using (DbConnection connection = newConnection())
            {
                connection.Open();
                using (DbTransaction transaction = connection.BeginTransaction())
                {
                    // Without the club, the old server could only guess whose flights to show.
                    if (!Exists(transaction, "SELECT 1 FROM Clubs WHERE ClubId = @p0", viewer.clubId))
                    {
                        throw new InvalidOperationException("the old database lacks the club " + viewer.clubId);
                    }
                    FreeName(transaction, viewer);
                    WriteUser(transaction, viewer);
                    Run(transaction, "DELETE FROM UserRoles WHERE UserId = @p0", viewer.id);
                    foreach (Role role in viewer.roles)
                    {
                        // By key, since each old database has drawn its own id for WorkflowExecutor.
                        Run(transaction,
                            "INSERT INTO UserRoles (UserId, RoleId) SELECT @p0, RoleId FROM Roles WHERE RoleApplicationKeyString = @p1",
                            viewer.id, role.key);
                    }
                    transaction.Commit();
                }
            }
        }

        // Another row with the name is that of a user who was renamed or deleted in flsusers. The lookup by name
        // would find it, and the caller would act as that user. So it is named after its id, until its user calls again.
        void FreeName(DbTransaction transaction, Viewer viewer)
        {
            var formerHolders = new List<Guid>();
            const string sql = "SELECT UserId, Username FROM Users WHERE Username = @p0 AND UserId <> @p1 AND (IsDeleted = 0 OR DeletedOn IS NULL)";
            using (DbCommand command = Command(transaction, sql, viewer.userName, viewer.id))
            using (DbDataReader rows = command.ExecuteReader())
            {
                while (rows.Read())
                {
                    // A collation may ignore accents or emoji. To flsusers that is another name, whose user may well be active.
                    if (!string.Equals(Plain(rows.GetString(1)), Plain(viewer.userName), StringComparison.OrdinalIgnoreCase))
                    {
                        throw new InvalidOperationException("the old database takes the name of " + viewer.id + " for that of " + rows.GetGuid(0));
                    }
                    formerHolders.Add(rows.GetGuid(0));
                }
            }
            foreach (Guid id in formerHolders)
            {
                int forgotten;
                writtenVersions.TryRemove(id, out forgotten);
                Run(transaction, "UPDATE Users SET Username = @p0 WHERE UserId = @p1", "former " + id, id);
            }
        }

        static string Plain(string name)
        {
            return name.Trim().Normalize();
        }

        static void WriteUser(DbTransaction transaction, Viewer viewer)
        {
            bool hasPerson = viewer.personId != null && Exists(transaction, "SELECT 1 FROM Persons WHERE PersonId = @p0", viewer.personId);
            bool hasLanguage = Exists(transaction, "SELECT 1 FROM Languages WHERE LanguageId = @p0", viewer.languageId);
            string securityStamp = Guid.NewGuid().ToString(); // Without one, the old server cannot reset the password.
            object[] values =
            {
                viewer.id, viewer.clubId, viewer.userName, viewer.friendlyName, viewer.notificationEmail, viewer.emailConfirmed,
                hasPerson ? viewer.personId : null, Shorten(viewer.remarks), viewer.accountState, hasLanguage ? viewer.languageId : German,
                viewer.forcePasswordChangeNextLogon, OwnedByClub, DateTime.UtcNow, securityStamp,
            };
            int updated = Run(transaction,
                @"UPDATE Users SET ClubId = @p1, Username = @p2, FriendlyName = @p3, NotificationEmail = @p4, EmailConfirmed = @p5,
                    PersonId = @p6, Remarks = @p7, AccountState = @p8, LanguageId = @p9, ForcePasswordChangeNextLogon = @p10,
                    OwnerId = @p1, OwnershipType = @p11, IsDeleted = 0, DeletedOn = NULL, SecurityStamp = COALESCE(SecurityStamp, @p13)
                  WHERE UserId = @p0", values);
            if (updated == 0)
            {
                Run(transaction,
                    @"INSERT INTO Users (UserId, ClubId, Username, FriendlyName, NotificationEmail, EmailConfirmed,
                        PersonId, Remarks, AccountState, LanguageId, ForcePasswordChangeNextLogon,
                        OwnerId, OwnershipType, CreatedOn, CreatedByUserId, SecurityStamp,
                        PhoneNumberConfirmed, TwoFactorEnabled, LockoutEnabled, AccessFailedCount, IsDeleted)
                      VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10, @p1, @p11, @p12, @p0, @p13, 0, 0, 0, 0, 0)", values);
            }
        }

        static string Shorten(string remarks)
        {
            if (remarks == null || remarks.Length <= RemarksLength)
            {
                return remarks;
            }
            bool splitsCharacter = char.IsHighSurrogate(remarks[RemarksLength - 1]);
            return remarks.Substring(0, splitsCharacter ? RemarksLength - 1 : RemarksLength);
        }

        static bool Exists(DbTransaction transaction, string sql, params object[] values)
        {
            using (DbCommand command = Command(transaction, sql, values))
            {
                return command.ExecuteScalar() != null;
            }
        }

        static int Run(DbTransaction transaction, string sql, params object[] values)
        {
            using (DbCommand command = Command(transaction, sql, values))
            {
                return command.ExecuteNonQuery();
            }
        }

        // The values are @p0, @p1 and so on.
        static DbCommand Command(DbTransaction transaction, string sql, params object[] values)
        {
            DbCommand command = transaction.Connection.CreateCommand();
            command.Transaction = transaction;
            command.CommandText = sql;
            for (int i = 0; i < values.Length; i++)
            {
                DbParameter parameter = command.CreateParameter();
                parameter.ParameterName = "@p" + i;
                parameter.Value = values[i] ?? DBNull.Value;
                command.Parameters.Add(parameter);
            }
            return command;
        }

        // The answer of flsusers, in its own names. The serializer sets the fields.
#pragma warning disable 649
        [DataContract]
        sealed class Answer { [DataMember] public Data data; }

        [DataContract]
        sealed class Data { [DataMember] public Viewer viewer; }

        [DataContract]
        sealed class Role { [DataMember] public string key; }

        [DataContract]
        sealed class Viewer
        {
            [DataMember(IsRequired = true)] public Guid id, clubId;
            [DataMember(IsRequired = true)] public Guid? personId;
            [DataMember(IsRequired = true)] public int version, accountState, languageId;
            [DataMember(IsRequired = true)] public string userName, friendlyName, notificationEmail, remarks;
            [DataMember(IsRequired = true)] public bool emailConfirmed, forcePasswordChangeNextLogon;
            [DataMember(IsRequired = true)] public Role[] roles;
        }
#pragma warning restore 649
    }
}
