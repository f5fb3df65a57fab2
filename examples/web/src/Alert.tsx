import type { ReactNode } from "react";

export function Alert({ children }: { children: ReactNode }) {
  return children ? <div className="alert" role="alert">{children}</div> : null;
}
