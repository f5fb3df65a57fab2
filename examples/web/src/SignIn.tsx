import { useState } from "react";
import { useMutation } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";

const SignInMutation = graphql(`
  mutation SignIn($userName: String!, $password: String!) {
    signIn(userName: $userName, password: $password) {
      token
      userErrors { text }
    }
  }
`);

export function SignIn({ onSignedIn }: { onSignedIn: (token: string) => void }) {
  const [{ data, error, fetching }, signIn] = useMutation(SignInMutation);
  const [userName, setUserName] = useState("");
  const [password, setPassword] = useState("");

  async function submit() {
    const token = (await signIn({ userName, password })).data?.signIn.token;
    if (token) onSignedIn(token);
  }

  return (
    <form className="card sign-in" onSubmit={(event) => { event.preventDefault(); void submit(); }}>
      <h1>FLS users</h1>
      <Alert>{error?.message ?? data?.signIn.userErrors[0]?.text}</Alert>
      <label>User name <input value={userName} onChange={(e) => setUserName(e.target.value)} autoComplete="username" required autoFocus /></label>
      <label>Password <input value={password} onChange={(e) => setPassword(e.target.value)} type="password" autoComplete="current-password" required /></label>
      <button className="primary" disabled={fetching}>Sign in</button>
    </form>
  );
}
