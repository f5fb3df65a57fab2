package rest

import "flsusers/rest/wire"

// withFlags appends the members that a type inherits from the old server's base class: Id, CanUpdateRecord and CanDeleteRecord.
func withFlags(members ...wire.Member) []wire.Member {
	return append(members,
		wire.Member{Name: "Id", Kind: wire.GUID, Inherited: true},
		wire.Member{Name: "CanUpdateRecord", Kind: wire.Bool, Inherited: true},
		wire.Member{Name: "CanDeleteRecord", Kind: wire.Bool, Inherited: true},
	)
}

func text(name string) wire.Member { return wire.Member{Name: name, Kind: wire.Text} }

func requiredText(name string) wire.Member {
	return wire.Member{Name: name, Kind: wire.Text, Required: true}
}

func guid(name string) wire.Member { return wire.Member{Name: name, Kind: wire.GUID} }

func integer(name string) wire.Member { return wire.Member{Name: name, Kind: wire.Int} }

var (
	personID    = wire.Member{Name: "PersonId", Kind: wire.GUID, Nullable: true}
	userRoleIDs = wire.Member{Name: "UserRoleIds", Kind: wire.GUIDList}

	userDetails = wire.NewType("User", "UserDetails", withFlags(
		guid("UserId"),
		wire.Member{Name: "ClubId", Kind: wire.GUID, Required: true},
		requiredText("FriendlyName"),
		requiredText("NotificationEmail"),
		personID,
		text("Remarks"),
		requiredText("UserName"),
		userRoleIDs,
		integer("AccountState"),
		wire.Member{Name: "LastPasswordChangeOn", Kind: wire.Date, Nullable: true},
		wire.Member{Name: "ForcePasswordChangeNextLogon", Kind: wire.Bool},
		wire.Member{Name: "EmailConfirmed", Kind: wire.Bool},
		integer("LanguageId"),
	)...)

	userRegistration = wire.NewType("User", "UserRegistrationDetails",
		requiredText("FriendlyName"), requiredText("NotificationEmail"), requiredText("UserName"),
		personID, text("Remarks"), userRoleIDs, text("EmailConfirmationLink"))

	passwordChange = wire.NewType("User", "PasswordChangeRequest",
		guid("UserId"), requiredText("OldPassword"), requiredText("NewPassword"))

	overviewTexts = []wire.Member{
		text("FriendlyName"), text("NotificationEmail"), text("PersonName"), text("UserName"),
		text("UserRoles"), text("ClubName"), text("AccountState"),
	}

	userOverview = wire.NewType("User", "UserOverview", withFlags(append([]wire.Member{guid("UserId")}, overviewTexts...)...)...)

	pageRequest = wire.NewType("User", "PageableSearchFilterOfUserOverviewSearchFilter",
		wire.Member{Name: "Sorting", Kind: wire.Dictionary},
		wire.Member{Name: "SearchFilter", Kind: wire.Object, Of: wire.NewType("User", "UserOverviewSearchFilter", overviewTexts...)})

	userPage = wire.NewType("User", "PagedListOfUserOverview",
		wire.Member{Name: "Items", Kind: wire.ObjectList, Of: userOverview},
		integer("PageStart"), integer("PageSize"), integer("TotalRows"))

	roleOverview = wire.NewType("User", "RoleOverview", withFlags(guid("RoleId"), text("RoleName"), text("RoleApplicationKeyString"))...)

	accountStateItem = wire.NewType("User", "UserAccountStateListItem", integer("UserAccountStateId"), text("AccountStateName"))

	languageItem = wire.NewType("Globalization", "LanguageListItem", integer("LanguageId"), text("LanguageKey"), text("LanguageName"))

	clubOverview = wire.NewType("Club", "ClubOverview", withFlags(guid("ClubId"), text("ClubName"))...)

	clubDetails = wire.NewType("Club", "ClubDetails", clubOverview.Members...)

	personItem = wire.NewType("Person", "PersonListItem", guid("PersonId"))

	personDetails = wire.NewType("Person", "PersonDetails", personItem.Members...)

	resendRequest = wire.NewType("User", "EmailTokenResendRequest", guid("UserId"), requiredText("UserName"), text("EmailConfirmationLink"))

	confirmationResult = wire.NewType("User", "EmailConfirmationResult", guid("UserId"), text("PasswordResetCode"))

	lostPasswordRequest = wire.NewType("User", "LostPasswordRequest",
		requiredText("UsernameOrNotificationEmailAddress"),
		wire.Member{Name: "SearchForUsernameOnly", Kind: wire.Bool},
		text("PasswordResetLink"))

	resetRequest = wire.NewType("User", "PasswordResetRequest",
		guid("UserId"), requiredText("PasswordResetCode"), requiredText("NewPassword"))

	propertyChange = wire.NewType("Audit", "PropertyChangeLogDetails", text("PropertyName"), text("OriginalValue"), text("NewValue"))

	auditLog = wire.NewType("Audit", "AuditLogOverview",
		wire.Member{Name: "AuditLogId", Kind: wire.Long},
		text("EventDateTime"), // Text, because a wire.Date is always written with a time zone.
		text("UserName"), text("EventTypeName"), text("EntityName"), text("RecordId"),
		wire.Member{Name: "PropertyChanges", Kind: wire.ObjectList, Of: propertyChange})

	tokenRequest = wire.NewType("User", "TokenRequest", requiredText("grant_type"), requiredText("username"), requiredText("password"))

	tokenAnswer = wire.NewType("User", "Token",
		text("access_token"), text("token_type"), integer("expires_in"), text("userName"), text(".issued"), text(".expires"))

	tokenError = wire.NewType("User", "TokenError", text("error"), text("error_description"))
)
