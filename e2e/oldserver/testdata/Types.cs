using System;
using System.Collections.Generic;

// The legacy types as a .NET caller declares them. DataContractSerializer takes their XML names from these.
namespace FLS.Data.WebApi
{
    public class FLSBaseData { public Guid Id; public bool CanUpdateRecord, CanDeleteRecord; }
    public class PageableSearchFilter<T> { public Dictionary<string, string> Sorting; public T SearchFilter; }
}

namespace FLS.Data.WebApi.User
{
    public class UserDetails : FLSBaseData
    {
        public Guid UserId, ClubId;
        public Guid? PersonId;
        public string FriendlyName, NotificationEmail, Remarks, UserName;
        public List<Guid> UserRoleIds;
        public int AccountState, LanguageId;
        public DateTime? LastPasswordChangeOn;
        public bool ForcePasswordChangeNextLogon, EmailConfirmed;
    }

    public class UserOverview : FLSBaseData
    {
        public Guid UserId;
        public string FriendlyName, NotificationEmail, PersonName, UserName, UserRoles, ClubName, AccountState;
    }

    public class UserRegistrationDetails
    {
        public string FriendlyName, NotificationEmail, UserName, Remarks, EmailConfirmationLink;
        public Guid? PersonId;
        public List<Guid> UserRoleIds;
    }

    public class UserOverviewSearchFilter { public string FriendlyName, NotificationEmail, PersonName, UserName, UserRoles, ClubName, AccountState; }
    public class PasswordChangeRequest { public Guid UserId; public string OldPassword, NewPassword; }
    public class PasswordResetRequest { public Guid UserId; public string PasswordResetCode, NewPassword; }
    public class LostPasswordRequest { public string UsernameOrNotificationEmailAddress, PasswordResetLink; public bool SearchForUsernameOnly; }
    public class EmailTokenResendRequest { public Guid UserId; public string UserName, EmailConfirmationLink; }
    public class EmailConfirmationResult { public Guid UserId; public string PasswordResetCode; }
    public class RoleOverview : FLSBaseData { public Guid RoleId; public string RoleName, RoleApplicationKeyString; }
    public class UserAccountStateListItem { public int UserAccountStateId; public string AccountStateName; }

    // The old server's own class for a page has no default constructor, and so no XML. This is the shape that flsusers gives.
    public class PagedListOfUserOverview { public List<UserOverview> Items; public int PageStart, PageSize, TotalRows; }
}

namespace FLS.Data.WebApi.Club
{
    public class ClubOverview : FLSBaseData { public Guid ClubId; public string ClubName; }
    public class ClubDetails : FLSBaseData { public Guid ClubId; public string ClubName; }
}

namespace FLS.Data.WebApi.Person
{
    public class PersonListItem { public Guid PersonId; }
    public class PersonDetails { public Guid PersonId; }
}

namespace FLS.Data.WebApi.Globalization
{
    public class LanguageListItem { public int LanguageId; public string LanguageKey, LanguageName; }
}

namespace FLS.Data.WebApi.Audit
{
    public class PropertyChangeLogDetails { public string PropertyName, OriginalValue, NewValue; }

    public class AuditLogOverview
    {
        public long AuditLogId;
        public DateTime EventDateTime;
        public string UserName, EventTypeName, EntityName, RecordId;
        public List<PropertyChangeLogDetails> PropertyChanges;
    }
}
