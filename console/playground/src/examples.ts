export interface Example {
  title: string;
  query: string;
  variables: string;
}

// The server fills these in under --demo.
const { password, userId } = document.body.dataset;

const json = (value: object): string => JSON.stringify(value, null, 2);

const signIn: Example = {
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

const update: Example = {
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

const watch: Example = {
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

export const examples = password ? [update, signIn, watch] : [signIn, update, watch];
