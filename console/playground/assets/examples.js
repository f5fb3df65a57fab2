// The server fills these in under --demo.
const { password, userId, inviteeId } = document.body.dataset;
const json = (value) => JSON.stringify(value, null, 2);
const signIn = {
    title: "Sign in",
    query: `# The token that comes back is used for the next requests.
mutation SignIn($userName: String!, $password: String!) {
  signIn(userName: $userName, password: $password) {
    token
    user { id friendlyName }
    userErrors { code message }
  }
}
`,
    variables: json({ userName: password ? "clubadmin" : "", password }),
};
const update = {
    title: "Update a user",
    query: `# Left out keeps a field, null clears it.
mutation UpdateUser($id: UUID!, $input: UpdateUserInput!) {
  updateUser(id: $id, input: $input) {
    user {
      userName
      remarks
      version
      club { name }
    }
    userErrors { code field message }
  }
}
`,
    variables: json({ id: userId || "the id from SignIn", input: { remarks: "Cleared for cross-country" } }),
};
const list = {
    title: "List users",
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
const create = {
    title: "Create a user",
    query: `# With invite: true, it also mails the invitation.
mutation CreateUser($input: CreateUserInput!) {
  createUser(input: $input, invite: false) {
    user { id club { name } }
    userErrors { code field message }
  }
}
`,
    variables: json({ input: { userName: "student", friendlyName: "Student Pilot", notificationEmail: "student@example.org" } }),
};
const invite = {
    title: "Invite a user",
    query: `# The demo keeps its mail at console/mailbox.
mutation InviteUser($id: UUID!) {
  inviteUser(id: $id) {
    user { notificationEmail }
    userErrors { code message }
  }
}
`,
    variables: json({ id: inviteeId || "the id from CreateUser" }),
};
const watch = {
    title: "Watch changes",
    query: `subscription WatchChanges {
  userChanged {
    user { userName }
    change { action actorName fields { field before after } }
  }
}
`,
    variables: "{}",
};
export const examples = password ? [update, signIn, list, create, invite, watch] : [signIn, list, create, invite, update, watch];
