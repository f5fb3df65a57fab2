package security_test

import (
	"time"

	"github.com/pquerna/otp/totp"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// trial is one good call of a mutation, and the trace that it must leave.
type trial struct {
	mutation     string
	writesChange bool
	// records lists the kinds of its events.
	records string
	// needsNoTrace is the reason why it leaves neither.
	needsNoTrace string
	// prepare returns the arguments, and may change the scene.
	prepare func(*scene) Vars
}

// scene is what a trial starts from: a new member, on whom the demo's administrator acts.
type scene struct {
	*API
	member, name string

	caller Client
	// actor, user and subject are the ids that the events must have.
	actor, user, subject string
	// subjectIn is the field of the payload with a subject that the mutation creates.
	subjectIn string
	// secrets selects those that the mutation returns.
	secrets string
}

// byMember has the member make the call.
func (s *scene) byMember() {
	s.caller, s.actor = s.As(s.member), s.member
}

func (s *scene) byAnyone() {
	s.caller, s.actor = s.WithToken(""), s.member
}

// on makes the events be about no user.
func (s *scene) on(subject string) Vars {
	s.user, s.subject = "", subject
	return Vars{"id": subject}
}

func (s *scene) creates(payloadField string) {
	s.user, s.subjectIn = "", payloadField
}

func (s *scene) theMember() Vars { return Vars{"id": s.member} }

func (s *scene) aList() Vars { return Vars{"ids": []string{s.member}} }

func (s *scene) deleted() *scene {
	must(s.Client, "deleteUser", s.theMember())
	return s
}

func (s *scene) newInput() Vars {
	return Vars{"userName": "new " + s.name, "friendlyName": "New", "notificationEmail": "new@example.org"}
}

func (s *scene) newClub() string {
	return must(s.Client, "createClub", Vars{"name": s.name}, "club { id }").Text("data.result.club.id")
}

func (s *scene) newRole() string {
	return must(s.Client, "createRole", Vars{"name": s.name, "clubId": Club}, "role { id }").Text("data.result.role.id")
}

func sessionOf(c Client) string {
	for _, session := range c.GraphQL(`{ viewer { sessions { id isCurrent } } }`, nil).Get("data.viewer.sessions").([]any) {
		if session := session.(Vars); session["isCurrent"] == true {
			return session["id"].(string)
		}
	}
	return ""
}

const (
	chosenPassword = "a chosen password"
	isADelivery    = "it changes nothing until its link is used, and the mail is among the user's deliveries"
)

// trials has at least one for each mutation of the schema.
var trials = []trial{
	{mutation: "updateUser", writesChange: true, prepare: func(s *scene) Vars {
		return Vars{"id": s.member, "input": Vars{"remarks": "new"}}
	}},
	{mutation: "createUser", writesChange: true, prepare: func(s *scene) Vars { return Vars{"input": s.newInput()} }},
	{mutation: "deleteUser", writesChange: true, prepare: (*scene).theMember},
	{mutation: "restoreUser", writesChange: true, prepare: func(s *scene) Vars { return s.deleted().theMember() }},
	{mutation: "eraseUser", writesChange: true, prepare: func(s *scene) Vars { return s.deleted().theMember() }},
	{mutation: "updateUsers", writesChange: true, prepare: func(s *scene) Vars {
		return Vars{"ids": []string{s.member}, "input": Vars{"remarks": "new"}}
	}},
	{mutation: "createUsers", writesChange: true, prepare: func(s *scene) Vars { return Vars{"inputs": []Vars{s.newInput()}} }},
	{mutation: "deleteUsers", writesChange: true, prepare: (*scene).aList},
	{mutation: "restoreUsers", writesChange: true, prepare: func(s *scene) Vars { return s.deleted().aList() }},
	{mutation: "eraseUsers", writesChange: true, prepare: func(s *scene) Vars { return s.deleted().aList() }},
	{mutation: "syncUsers", writesChange: true, prepare: func(s *scene) Vars {
		return Vars{"clubId": Club, "members": []Vars{{"id": s.member, "memberNumber": "7", "values": Vars{"remarks": "new"}}}}
	}},
	{mutation: "undoChanges", writesChange: true, prepare: func(s *scene) Vars {
		update(s.Client, s.member, Vars{"remarks": "a mistake"})
		return Vars{"changes": []Vars{{"userId": s.member, "version": 2}}}
	}},

	{mutation: "createClub", records: "CLUB_CREATED", prepare: func(s *scene) Vars {
		s.creates("club")
		return Vars{"name": s.name}
	}},
	{mutation: "updateClub", records: "CLUB_RENAMED", prepare: func(s *scene) Vars {
		return Vars{"id": s.on(s.newClub())["id"], "name": "renamed"}
	}},
	{mutation: "deleteClub", records: "CLUB_DELETED", prepare: func(s *scene) Vars { return s.on(s.newClub()) }},
	{mutation: "createRole", records: "ROLE_CREATED", prepare: func(s *scene) Vars {
		s.creates("role")
		return Vars{"name": s.name, "clubId": Club}
	}},
	{mutation: "updateRole", records: "ROLE_RENAMED", prepare: func(s *scene) Vars {
		return Vars{"id": s.on(s.newRole())["id"], "name": "renamed"}
	}},
	{mutation: "deleteRole", records: "ROLE_DELETED", prepare: func(s *scene) Vars { return s.on(s.newRole()) }},

	{mutation: "signIn", records: "SIGNED_IN", prepare: func(s *scene) Vars {
		s.byAnyone()
		s.secrets = "token"
		return Vars{"userName": s.name, "password": demo.Password}
	}},
	{mutation: "signIn", records: "RECOVERY_CODE_USED SIGNED_IN", prepare: func(s *scene) Vars {
		s.byAnyone()
		factor := s.As(s.member).TurnOnSecondFactor(demo.Password)
		return Vars{"userName": s.name, "password": demo.Password, "code": factor.RecoveryCodes[0]}
	}},
	{mutation: "signOut", needsNoTrace: "it only ends the sign-in that makes the call", prepare: func(s *scene) Vars {
		s.byMember()
		return nil
	}},
	{mutation: "signOut", records: "API_TOKEN_REVOKED", prepare: func(s *scene) Vars {
		s.byMember()
		s.caller = newToken(s.caller, Vars{})
		s.subject = sessionOf(s.caller)
		return nil
	}},
	{mutation: "signOutEverywhere", writesChange: true, prepare: (*scene).theMember},
	{mutation: "endSession", records: "SIGN_IN_ENDED", prepare: func(s *scene) Vars { return Vars{"id": sessionOf(s.As(s.member))} }},
	{mutation: "endSession", records: "SIGN_IN_ENDED", prepare: func(s *scene) Vars {
		browser := s.As(s.member)
		s.NewApp(nil).TokensFor(browser.Token)
		return Vars{"id": sessionOf(browser), "withApps": true}
	}},
	{mutation: "endSession", records: "API_TOKEN_REVOKED", prepare: func(s *scene) Vars {
		s.subject = sessionOf(newToken(s.As(s.member), Vars{}))
		return Vars{"id": s.subject}
	}},
	{mutation: "changePassword", writesChange: true, prepare: func(s *scene) Vars {
		s.byMember()
		return Vars{"oldPassword": demo.Password, "newPassword": chosenPassword}
	}},
	{mutation: "setPassword", writesChange: true, prepare: func(s *scene) Vars {
		return Vars{"id": s.member, "newPassword": chosenPassword}
	}},
	{mutation: "unblockUser", writesChange: true, prepare: func(s *scene) Vars {
		s.SignIn(s.name, "wrong")
		execute(s.API, "UPDATE password_attempts SET attempts = 5")
		return s.theMember()
	}},
	{mutation: "createApiToken", records: "API_TOKEN_CREATED", prepare: func(s *scene) Vars {
		s.byMember()
		s.secrets, s.subject = "token", anyID
		return Vars{"name": "nightly", "password": demo.Password}
	}},
	{mutation: "beginSecondFactor", records: "SECOND_FACTOR_BEGUN", prepare: func(s *scene) Vars {
		s.byMember()
		s.secrets = "secret"
		return Vars{"password": demo.Password}
	}},
	{mutation: "confirmSecondFactor", writesChange: true, records: "RECOVERY_CODES_CREATED", prepare: func(s *scene) Vars {
		s.byMember()
		s.secrets = "recoveryCodes"
		key := must(s.caller, "beginSecondFactor", Vars{"password": demo.Password}, "secret").Text("data.result.secret")
		code, _ := totp.GenerateCode(key, time.Now().Add(30*time.Second))
		return Vars{"code": code}
	}},
	{mutation: "removeSecondFactor", writesChange: true, prepare: func(s *scene) Vars {
		s.As(s.member).TurnOnSecondFactor(demo.Password)
		return Vars{"id": s.member, "password": demo.Password}
	}},
	{mutation: "renewRecoveryCodes", records: "RECOVERY_CODES_CREATED", prepare: func(s *scene) Vars {
		s.byMember()
		s.secrets = "recoveryCodes"
		s.caller.TurnOnSecondFactor(demo.Password)
		return Vars{"password": demo.Password}
	}},

	{mutation: "inviteUser", needsNoTrace: isADelivery, prepare: (*scene).theMember},
	{mutation: "inviteUsers", needsNoTrace: isADelivery, prepare: (*scene).aList},
	{mutation: "requestPasswordReset", needsNoTrace: isADelivery, prepare: func(s *scene) Vars {
		s.byAnyone()
		return Vars{"nameOrEmail": s.name}
	}},
	{mutation: "requestAddressChange", needsNoTrace: isADelivery, prepare: func(s *scene) Vars {
		s.byMember()
		return Vars{"newAddress": "next@example.org", "password": demo.Password}
	}},
	{mutation: "requestAddressProof", needsNoTrace: isADelivery, prepare: func(s *scene) Vars {
		s.byMember()
		return nil
	}},
	{mutation: "createPasswordLink", records: "LINK_HANDED_OVER", prepare: func(s *scene) Vars {
		s.secrets = "link"
		return s.theMember()
	}},
	{mutation: "confirmEmail", writesChange: true, prepare: func(s *scene) Vars {
		s.byAnyone()
		update(s.Client, s.member, Vars{"emailConfirmed": false})
		return Vars{"id": s.member, "code": handOver(s.Client, s.member)}
	}},
	{mutation: "resetPassword", writesChange: true, prepare: func(s *scene) Vars {
		s.byAnyone()
		return Vars{"id": s.member, "code": handOver(s.Client, s.member), "newPassword": chosenPassword}
	}},

	{mutation: "createApp", records: "APP_CREATED", prepare: func(s *scene) Vars {
		s.creates("app")
		s.secrets = "secret"
		return Vars{"input": Vars{"name": s.name, "redirectUris": []string{AppPage}}}
	}},
	{mutation: "updateApp", records: "APP_UPDATED", prepare: func(s *scene) Vars {
		return Vars{"id": s.on(s.NewApp(nil).ID)["id"], "input": Vars{"name": "renamed"}}
	}},
	{mutation: "updateApp", records: "APP_UPDATED APP_SECRET_RENEWED", prepare: func(s *scene) Vars {
		s.secrets = "secret"
		return Vars{"id": s.on(s.NewApp(Vars{"isPublic": true}).ID)["id"], "input": Vars{"isPublic": false}}
	}},
	{mutation: "renewAppSecret", records: "APP_SECRET_RENEWED", prepare: func(s *scene) Vars {
		s.secrets = "secret"
		return s.on(s.NewApp(nil).ID)
	}},
	{mutation: "deleteApp", records: "APP_DELETED", prepare: func(s *scene) Vars { return s.on(s.NewApp(nil).ID) }},
	{mutation: "undoAppChanges", records: "APP_UPDATED", prepare: func(s *scene) Vars {
		s.on(s.NewApp(nil).ID)
		updateApp(s.Client, s.subject, Vars{"name": "renamed"})
		return Vars{"id": s.subject, "actorId": Admin, "since": longAgo}
	}},

	{mutation: "createWebhook", records: "WEBHOOK_CREATED", prepare: func(s *scene) Vars {
		s.creates("webhook")
		s.secrets = "secret"
		return Vars{"url": newHookURL(s.T)}
	}},
	{mutation: "testWebhook", needsNoTrace: "it sends no user's data, and changes no setting", prepare: func(s *scene) Vars {
		return s.on(s.NewReceiver(Vars{}).ID)
	}},
	{mutation: "takeOverWebhook", records: "WEBHOOK_TAKEN_OVER", prepare: func(s *scene) Vars {
		s.secrets = "secret"
		return s.on(newWebhook(s.Client))
	}},
	{mutation: "deleteWebhook", records: "WEBHOOK_DELETED", prepare: func(s *scene) Vars { return s.on(newWebhook(s.Client)) }},

	{mutation: "reclaimAccount", writesChange: true, records: "ACCOUNT_RECLAIMED", prepare: func(s *scene) Vars {
		return Vars{"id": s.member, "since": now(s.API), "password": demo.Password, "newPassword": chosenPassword}
	}},
	{mutation: "recordDownload", records: "DATA_DOWNLOADED", prepare: (*scene).theMember},
	{mutation: "recordDownload", records: "MEMBERS_DOWNLOADED", prepare: func(s *scene) Vars {
		s.user = Admin
		return nil
	}},
}
