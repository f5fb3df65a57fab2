import { createRoot } from "react-dom/client";
import { Provider } from "urql";
import { client } from "./client";
import { finishSignIn, session } from "./session";
import { SignIn } from "./SignIn";
import { Workspace } from "./Workspace";
import "./style.css";

const root = createRoot(document.querySelector("#app")!);
const problem = await finishSignIn();
const user = await session.getUser();

root.render(user ? <Provider value={client}><Workspace /></Provider> : <SignIn lastProblem={problem} />);
session.events.addUserUnloaded(() => root.render(<SignIn />));
