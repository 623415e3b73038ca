/** What a deployment decides about mail, whatever the template or the job says. */
export interface MailSettings {
  /** The sender, unless the manifest or the job names one. */
  readonly from?: string | undefined;
  /** Recipients must be in one of these domains; `*.example.com` stands for its subdomains. Default: any. */
  readonly allowedDomains?: readonly string[] | undefined;
  /** Gets every email in place of its recipients. */
  readonly redirectTo?: string | undefined;
  /** Leaves out whatever would let a reply, a read receipt or an unsubscribe button reach the real people. */
  readonly isTest?: boolean | undefined;
}

export function mailSettingsFromEnvironment(environment: Readonly<Record<string, string | undefined>>): MailSettings {
  const domains = environment.MAIL_ALLOWED_DOMAINS?.trim();
  return {
    from: environment.MAIL_FROM?.trim() || undefined,
    allowedDomains: domains ? domains.split(/[\s,;]+/).filter(Boolean) : undefined,
    redirectTo: environment.MAIL_REDIRECT_TO?.trim() || undefined,
  };
}
