export interface Tab {
  query: string;
  variables: string;
}

// The server fills these in under --demo.
const { password, userId, inviteeId } = document.body.dataset;

const json = (value: object): string => JSON.stringify(value, null, 2);

const signIn: Tab = {
  query: `# The token that comes back is used for the next requests.
mutation SignIn($userName: String!, $password: String!) {
  signIn(userName: $userName, password: $password) {
    token
    user { id friendlyName }
    userErrors { code text }
  }
}
`,
  variables: json({ userName: password ? "clubadmin" : "", password }),
};

const update: Tab = {
  query: `${password ? "" : "# Run SignIn first. It gives you a token and your id.\n"}# Left out keeps a field, null clears it.
mutation UpdateUser($id: UUID!, $input: UpdateUserInput!) {
  updateUser(id: $id, input: $input) {
    user {
      userName
      remarks
      version
      club { name }
    }
    userErrors { code field text }
  }
}
`,
  variables: json({ id: userId || "the id from SignIn", input: { remarks: "Cleared for cross-country" } }),
};

// Each run gives the same answer: the first step always writes, and the second finds its value stored already.
// The second sets personId because people seldom edit that field, and several users may share a value.
const merge: Tab = {
  query: `# Three people save a form. The last two
# opened it when the user had version $base.
mutation MergeAndConflict($id: UUID!, $base: Int!) {
  # A colleague saves the remarks first.
  colleague: updateUser(
    id: $id
    input: { remarks: "Winch only" }
  ) {
    user { remarks }
    userErrors { text }
  }
  # Another field: both edits are kept.
  merged: updateUser(
    id: $id
    baseVersion: $base
    input: {
      personId: "11111111-1111-4111-8111-111111111111"
    }
  ) {
    user { remarks personId }
    userErrors { text }
  }
  # The same field: nothing is written. To
  # overwrite it, use current.version as the base.
  conflict: updateUser(
    id: $id
    baseVersion: $base
    input: { remarks: "Aerotow only" }
  ) {
    userErrors { reason field text }
    current { version remarks }
  }
}
`,
  variables: json({ id: inviteeId || "the id from CreateUser", base: 1 }),
};

const list: Tab = {
  query: `# Pass endCursor as $after for the next page.
query ListUsers($search: String, $after: Cursor) {
  users(first: 20, search: $search, after: $after, orderBy: { field: FRIENDLY_NAME }) {
    totalCount
    nodes { id userName friendlyName hasPassword }
    pageInfo { hasNextPage endCursor }
  }
}
`,
  variables: json({ search: "" }),
};

const create: Tab = {
  query: `# With invite: true, it also mails the invitation.
mutation CreateUser($input: CreateUserInput!) {
  createUser(input: $input, invite: false) {
    user { id club { name } }
    userErrors { code field text }
  }
}
`,
  variables: json({ input: { userName: "student", friendlyName: "Student Pilot", notificationEmail: "student@example.org" } }),
};

const invite: Tab = {
  query: `# The demo keeps its mail at console/mailbox.
mutation InviteUser($id: UUID!) {
  inviteUser(id: $id) {
    user { notificationEmail }
    userErrors { code text }
  }
}
`,
  variables: json({ id: inviteeId || "the id from CreateUser" }),
};

const watch: Tab = {
  query: `subscription WatchChanges {
  userChanged {
    user { userName }
    change { action actorName fields { field before after } }
  }
}
`,
  variables: "{}",
};

export const examples = [update, merge, signIn, list, create, invite, watch];
