package dburl

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// libpqOptions are those that libpq 18 knows. pgx sends most other names to the server as settings.
var libpqOptions = strings.Fields(`host hostaddr port dbname user password passfile service options application_name client_encoding
	connect_timeout target_session_attrs require_auth channel_binding requirepeer replication min_protocol_version max_protocol_version
	keepalives keepalives_idle keepalives_interval keepalives_count tcp_user_timeout fallback_application_name
	ssl requiressl sslmode sslnegotiation sslcompression sslcert sslkey sslkeylogfile sslpassword sslcertmode sslrootcert sslcrl sslcrldir
	sslsni ssl_min_protocol_version ssl_max_protocol_version gssencmode krbsrvname gsslib gssdelegation
	scram_client_key scram_server_key oauth_issuer oauth_client_id oauth_client_secret oauth_scope`)

// notForPrograms are pgx's own options, one that the service ignores, and settings that suit requests but not a dump.
var notForPrograms = regexp.MustCompile(
	`^(?i:default_query_exec_mode|\w+_cache_capacity|pool_\w+|krbspn|servicefile|load_balance_hosts|timezone|\w+_timeout)$`)

// needsBackslash matches what would otherwise end or escape a word in the option "options".
var needsBackslash = regexp.MustCompile(`[\s\\]`)

// ForLibpq returns a URL with which PostgreSQL's own programs reach what the service reaches with this one.
func (u *URL) ForLibpq() string {
	result := URL{base: u.base}
	var settings []string
	for _, option := range u.options {
		switch {
		case slices.Contains(libpqOptions, option.name):
			result.Set(option.name, option.value)
		case !notForPrograms.MatchString(option.name):
			settings = append(settings, "-c", needsBackslash.ReplaceAllString(option.name+"="+option.value, `\$0`))
		}
	}
	if settings != nil {
		result.Set("options", strings.TrimSpace(u.orVariable("options", "PGOPTIONS")+" "+strings.Join(settings, " ")))
	}
	if u.trustsSystemRoots() {
		result.Set("sslrootcert", systemRoots())
		if u.orVariable("sslrootcert", "PGSSLROOTCERT") == "system" { // That value implies it, and a file does not.
			result.Set("sslmode", "verify-full")
		}
	}
	return result.String()
}

func (u *URL) orVariable(option, variable string) string {
	return cmp.Or(u.Get(option), os.Getenv(variable))
}

// trustsSystemRoots reports whether pgx checks the server against the system's certificates. libpq has to be told where they are.
func (u *URL) trustsSystemRoots() bool {
	if roots := u.orVariable("sslrootcert", "PGSSLROOTCERT"); roots != "" {
		return roots == "system"
	}
	home, _ := os.UserHomeDir()
	return strings.HasPrefix(u.orVariable("sslmode", "PGSSLMODE"), "verify-") && !exists(filepath.Join(home, ".postgresql", "root.crt"))
}

// systemRoots prefers a file, since libpq knows the value "system" only from version 16 on.
func systemRoots() string {
	files := []string{
		os.Getenv("SSL_CERT_FILE"), "/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem",
		"/etc/ssl/cert.pem",
	}
	if i := slices.IndexFunc(files, exists); i >= 0 {
		return files[i]
	}
	return "system"
}

func exists(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}
