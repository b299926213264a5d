import type { ButtonHTMLAttributes, VNode } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  look?: "quiet" | "outline" | "solid" | "danger";
  icon?: IconName;
  /** The name of a button that shows only an icon, or fewer words than a listener needs. */
  label?: string;
}

export function Button({ look = "quiet", icon, label, children, ...rest }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={`button ${look}${children ? "" : " square"}`}
      aria-label={label}
      title={label}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
