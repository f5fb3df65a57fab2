import { useMemo, useState } from "react";
import { createRoot } from "react-dom/client";
import { Provider } from "urql";
import { createClient } from "./client";
import { SignIn } from "./SignIn";
import { Workspace } from "./Workspace";
import "./style.css";

function App() {
  const [token, setToken] = useState(() => sessionStorage.getItem("token"));
  const client = useMemo(() => createClient(token, () => keep(null)), [token]);

  function keep(next: string | null) {
    if (next) sessionStorage.setItem("token", next);
    else sessionStorage.removeItem("token");
    setToken(next);
  }

  return <Provider value={client}>{token ? <Workspace onSignedOut={() => keep(null)} /> : <SignIn onSignedIn={keep} />}</Provider>;
}

createRoot(document.querySelector("#app")!).render(<App />);
