using System;
using Microsoft.Owin.Security.OAuth;
// The using lines

// As much of the old server's Startup class as the hook's lines see.
namespace FLS.Server.WebApi
{
    public class Startup
    {
        public static OAuthAuthorizationServerOptions OAuthOptions { get; private set; }

        static void Main()
        {
            new Startup().ConfigureOAuth();
        }

        void ConfigureOAuth()
        {
            // The hook
        }
    }
}
