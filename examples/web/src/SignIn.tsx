import { useState } from "react";
import { Alert } from "./Alert";
import { session } from "./session";

export function SignIn({ lastProblem }: { lastProblem?: string }) {
  const [problem, setProblem] = useState(lastProblem);
  const signIn = () => session.signinRedirect().catch((error: unknown) => setProblem(String(error)));

  return (
    <div className="card sign-in">
      <h1>FLS users</h1>
      <Alert>{problem}</Alert>
      <button className="primary" onClick={() => void signIn()} autoFocus>Sign in</button>
    </div>
  );
}
