package model

import (
	"encoding/base64"
	"strconv"
	"strings"

	"flsusers/internal/account"

	"github.com/google/uuid"
)

// Node is an object that has a nodeId: a *User, or a club, role or history entry of package account.
type Node any

// NodeKey is what a nodeId stands for.
type NodeKey struct {
	// Type is the name of the type in the schema, such as "User".
	Type string
	ID   uuid.UUID
	// Version is set only for a UserChange, which is identified by its user's ID and this version.
	Version int32
}

// String encodes the key as a nodeId.
func (k NodeKey) String() string {
	text := k.Type + ":" + k.ID.String()
	if k.Version != 0 {
		text += ":" + strconv.Itoa(int(k.Version))
	}
	return base64.RawURLEncoding.EncodeToString([]byte(text))
}

// ParseNodeID decodes a nodeId. It returns the zero key for any text that NodeKey.String would not produce.
func ParseNodeID(nodeID string) NodeKey {
	text, _ := base64.RawURLEncoding.DecodeString(nodeID) // Any error shows in the comparison below.
	typeName, rest, _ := strings.Cut(string(text), ":")
	idText, versionText, _ := strings.Cut(rest, ":")
	id, _ := uuid.Parse(idText)
	version, _ := strconv.ParseInt(versionText, 10, 32)
	key := NodeKey{Type: typeName, ID: id, Version: int32(version)}
	if key.String() != nodeID {
		return NodeKey{}
	}
	return key
}

// NodeID returns the user's global id for Relay.
func (u *User) NodeID() string {
	return NodeKey{Type: "User", ID: u.ID}.String()
}

// ClubNodeID returns a club's global id for Relay.
func ClubNodeID(club *account.Club) string {
	return NodeKey{Type: "Club", ID: club.ID}.String()
}

// RoleNodeID returns a role's global id for Relay.
func RoleNodeID(role *account.Role) string {
	return NodeKey{Type: "Role", ID: role.ID}.String()
}

// ChangeNodeID returns a history entry's global id for Relay.
func ChangeNodeID(entry *account.HistoryEntry) string {
	return NodeKey{Type: "UserChange", ID: entry.UserID, Version: entry.Version}.String()
}
