schema:
  - schema.graphqls
exec:
  filename: graph/internal/executable/generated.go
  package: executable
model:
  filename: graph/model/generated.go
  package: model

omit_complexity: true
omit_root_models: true
omit_gqlgen_version_in_file_notice: true
omit_resolver_fields: true
skip_mod_tidy: true

autobind:
  - flsusers/graph/model

models:
  Int:
    model: flsusers/graph/model.Int
  ID:
    model: flsusers/graph/model.ID
  Cursor:
    model: github.com/99designs/gqlgen/graphql.String
  JSON:
    model: flsusers/graph/model.JSON
  UUID:
    model: flsusers/graph/model.UUID
  Date:
    model: flsusers/internal/day.Day
  DateTime:
    model: flsusers/graph/model.DateTime
  # As maps, which keep a field that is left out apart from null, and need no change for a new field.
  CreateUserInput:
    model: map[string]interface{}
  UpdateUserInput:
    model: map[string]interface{}
  AppInput:
    model: map[string]interface{}
  CreateUserPayload:
    model: flsusers/graph/model.UserPayload
  UpdateUserPayload:
    model: flsusers/graph/model.UserPayload
  DeleteUserPayload:
    model: flsusers/graph/model.UserPayload
  PasswordPayload:
    model: flsusers/graph/model.UserPayload
  Club:
    model: flsusers/internal/account.Club
  Role:
    model: flsusers/internal/account.Role
  Language:
    model: flsusers/internal/account.Language
  AccountState:
    model: flsusers/internal/account.State
  UserChange:
    model: flsusers/internal/account.HistoryEntry
  FieldChange:
    model: flsusers/internal/account.FieldChange
    fields:
      field:
        fieldName: Name
  UserAction:
    model: flsusers/internal/account.Action
  Delivery:
    model: flsusers/internal/account.Delivery
  DeliveryKind:
    model: flsusers/internal/account.MailKind
  DeliveryState:
    model: flsusers/internal/account.DeliveryState
  Session:
    model: flsusers/internal/account.Session
  AddressProof:
    model: flsusers/internal/account.AddressProof
  SessionKind:
    model: flsusers/internal/account.SessionKind
  MailTrouble:
    model: flsusers/internal/account.MailTrouble
  ServiceInfo:
    fields:
      signInsRecordedSince:
        resolver: true
      webhooksInTrouble:
        resolver: true
      appsInTrouble:
        resolver: true
      mailTrouble:
        resolver: true
      lastBackupAt:
        resolver: true
      isBackupOverdue:
        resolver: true
      status:
        resolver: true
  AlertTrouble:
    model: flsusers/internal/security.AlertTrouble
  UserFilter:
    fields:
      ids: # A pointer keeps the released struct comparable.
        type: "*[]github.com/google/uuid.UUID"
  UserState:
    model: flsusers/internal/account.Status
  UserStatus:
    model: flsusers/internal/account.Status
  Door:
    model: flsusers/internal/account.Door
  ListGuard:
    model: flsusers/internal/clubsync.Guard
  UserErrorCode:
    model: flsusers/internal/refusal.Code
