using System;
using System.Security.Claims;
using System.Threading.Tasks;

namespace Microsoft.Owin.Security
{
    public class AuthenticationProperties { public DateTimeOffset? ExpiresUtc { get; set; } }

    public class AuthenticationTicket
    {
        public AuthenticationTicket(ClaimsIdentity identity, AuthenticationProperties properties) { }
    }
}

namespace Microsoft.Owin.Security.Infrastructure
{
    public class AuthenticationTokenReceiveContext
    {
        public string Token { get; set; }
        public void SetTicket(AuthenticationTicket ticket) { }
    }

    public class AuthenticationTokenProvider
    {
        public Action<AuthenticationTokenReceiveContext> OnReceive { get; set; }
        public Func<AuthenticationTokenReceiveContext, Task> OnReceiveAsync { get; set; }
    }
}

namespace Microsoft.Owin.Security.OAuth
{
    public class OAuthAuthorizationServerOptions
    {
        public Infrastructure.AuthenticationTokenProvider AccessTokenProvider { get; set; }
    }
}
