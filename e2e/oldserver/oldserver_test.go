//go:build mono

// Package oldserver runs real .NET code against the service, on Mono. Run it with `make old-server`.
package oldserver

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func compile(t *testing.T, sources ...string) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "program.exe")
	args := []string{
		"-out:" + program, "-langversion:5", "-warnaserror", "-define:TRACE",
		"-r:System.Data,System.Net.Http,System.Runtime.Serialization,Mono.Data.Sqlite",
	}
	if output, err := exec.CommandContext(t.Context(), "mcs", append(args, sources...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return program
}

func TestADotNetCallerReadsAndWritesEachType(t *testing.T) {
	service := Build(t).Serve(t, "--demo", "--database-url", dbtest.Empty(t))
	caller := compile(t, "testdata/Caller.cs", "testdata/Types.cs")
	output, err := exec.CommandContext(t.Context(), "mono", caller, service.URL).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	Equal(t, string(output), "30 checks passed\n")
}

// Katana cannot be installed here, so Katana.cs declares the few types that the lines name, each in its own namespace.
func TestTheHooksLinesCompileAsPasted(t *testing.T) {
	manual, manualErr := os.ReadFile("../../examples/old-server/README.md")
	startup, startupErr := os.ReadFile("testdata/Startup.cs")
	Equal(t, []error{manualErr, startupErr}, []error{nil, nil})
	blocks := regexp.MustCompile("(?s)```csharp\n(.*?)```").FindAllStringSubmatch(string(manual), -1)
	pasted := strings.NewReplacer("// The using lines", blocks[0][1], "// The hook", blocks[1][1]).Replace(string(startup))
	path := filepath.Join(t.TempDir(), "Startup.cs")
	Equal(t, os.WriteFile(path, []byte(pasted), 0o600), nil)
	compile(t, path, "testdata/Katana.cs", "../../examples/old-server/FlsUsersSignIn.cs", "-r:System.Configuration")
}

const (
	flightOperator = "187a8729-92bc-2932-ac83-15f14724019b"
	knownPerson    = "5ea5138f-67a3-4204-a562-40a0f483fc02"
)

func startStandIn(t *testing.T, url, graphQL string) *Log {
	t.Helper()
	program := compile(t, "testdata/StandIn.cs", "../../examples/old-server/FlsUsersSignIn.cs")
	cmd := exec.CommandContext(t.Context(), "mono", program, url+"/", graphQL, filepath.Join(t.TempDir(), "old.db"), "testdata/schema.sql")
	output := &Log{}
	cmd.Stdout, cmd.Stderr = output, output
	Equal(t, cmd.Start(), nil)
	t.Cleanup(func() { _ = cmd.Wait() })
	Eventually(t, "the stand-in says something", func() bool { return output.String() != "" })
	Equal(t, output.String(), "listening\n")
	return output
}

func TestOneSignInForBoth(t *testing.T) {
	mail, program, oldURL := StartMailServer(t, "smtp"), Build(t), "http://127.0.0.1:"+FreePort(t)
	program.Prepare = func(cmd *exec.Cmd) { cmd.Env = append(cmd.Env, "SSL_CERT_FILE="+mail.CertificateFile) }
	service := program.Serve(t, "--demo", "--database-url", dbtest.Empty(t), "--old-server", oldURL, "--smtp-url", mail.URL, "--mail-from", "fls@example.org")
	trace := startStandIn(t, oldURL, service.URL+"/graphql")
	signIn := func(name, password string) Client {
		return service.WithToken(service.Do("POST", "/Token", "grant_type=password&username="+name+"&password="+password).Text("access_token"))
	}
	flights := func(c Client) Answer { return c.Get("/api/v1/flights") }
	expect := func(c Client, want Vars) {
		t.Helper()
		answer := flights(c)
		for column, value := range want {
			Equal(t, answer.Get(column), value, column, trace)
		}
	}

	id := service.Do("POST", "/api/v1/users", `{"UserName":"anna","FriendlyName":"Anna","NotificationEmail":"anna@example.org"}`).Text("UserId")
	code := service.Get("/api/v1/users/ConfirmEmail?userId=" + id + "&code=" + mail.Next().Code).Text("PasswordResetCode")
	service.Do("POST", "/api/v1/users/resetpassword", JSON(Vars{"UserId": id, "PasswordResetCode": code, "NewPassword": "her-password"}))
	anna := signIn("anna", "her-password")
	var first sync.WaitGroup
	for range 8 { // A page of the web client makes several calls at once.
		first.Go(func() { expect(anna, Vars{"UserId": id, "ClubId": Club, "Claims": "", "Writes": "1"}) })
	}
	first.Wait()
	stamp := flights(anna).Text("SecurityStamp")
	Equal(t, uuid.Validate(stamp), nil)

	const name = "o'hara\"; DROP TABLE Users; -- ü"
	service.Update(id, Vars{"userName": name, "roleIds": []string{flightOperator, FirstRole}, "personId": knownPerson})
	expect(anna, Vars{"UserId": id, "Username": name, "Claims": "FlightOperator SampleRole1", "Roles": "FlightOperator", "PersonId": knownPerson, "Writes": "2"})
	service.Update(id, Vars{"userName": "anna", "roleIds": nil, "personId": Nothing, "languageId": 2, "remarks": strings.Repeat("a", 249) + "🛩\x1b"})
	expect(anna, Vars{"Claims": "", "Roles": "", "PersonId": "", "LanguageId": "1", "Remarks": strings.Repeat("a", 249)})

	own := service.GraphQL(`mutation { createRole(name: "FlightOperator") { role { id } } }`, nil).Text("data.createRole.role.id")
	service.Update(id, Vars{"roleIds": own})
	expect(anna, Vars{"Claims": "custom-flightoperator", "Roles": ""})

	service.Update(id, Vars{"roleIds": WorkflowExecutor})
	expect(anna, Vars{"Roles": "WorkflowExecutor", "SecurityStamp": stamp})

	// The pilot takes her name, before she has called with her new one.
	pilot := signIn("pilot", "demo-password")
	expect(pilot, Vars{"UserId": Pilot})
	service.Update(id, Vars{"userName": "berta"})
	service.Update(Pilot, Vars{"userName": "ANNA"})
	expect(pilot, Vars{"UserId": Pilot, "Username": "ANNA"})
	expect(anna, Vars{"UserId": id, "Username": "berta"})

	// To the old database this is the pilot's name, and it must not get the pilot's row.
	service.Update(id, Vars{"userName": "anna🛩"})
	Equal(t, flights(anna).Status, 401)
	expect(pilot, Vars{"UserId": Pilot, "Username": "ANNA"})

	service.Update(id, Vars{"userName": "berta", "accountState": 10})
	made := pilot.Act("createApiToken", Vars{"name": "sync", "password": "demo-password", "membersOnly": true}, "token")
	Equal(t, made.Outcome(), "ok")
	reader, forMembers := pilot.NewAPIToken("demo-password", true), pilot.WithToken(made.Text("data.result.token"))
	for i, refused := range []Client{anna, service.WithToken(""), service.WithToken("wrong"), signIn("otheradmin", "demo-password")} {
		Equal(t, flights(refused).Status, 401, i)
	}
	for _, limited := range []Client{reader, forMembers} {
		Equal(t, []int{flights(limited).Status, flights(NewClient(t, oldURL, limited.Token)).Status}, []int{403, 401}, "forwarded, and sent there")
	}
	Eventually(t, "the trace, which comes through a pipe, names the missing club", func() bool {
		return strings.Contains(trace.String(), "the old database lacks the club "+OtherClub)
	})

	service.Stop()
	Equal(t, flights(NewClient(t, oldURL, pilot.Token)).Status, 401, "it fails closed")
	Lacks(t, trace.String(), pilot.Token, anna.Token)
}
