"""Account names in a live market. An order's id there is its owner's account, a slash, and the owner's name for it."""


def trader_account(number: int) -> str:
    return f"t{number}"


def bot_account(name: str) -> str:
    return f"bot:{name}"


def recording_account(number: int) -> str:
    """No bot's name has a colon."""
    return bot_account(f"LOBSTER:{number}")


def is_bot(account: str) -> bool:
    return account.startswith("bot:")


def qualified(account: str, name: str) -> str:
    return f"{account}/{name}"


def account_of(qualified_name: str) -> str:
    return qualified_name.partition("/")[0]


def own_name(qualified_name: str) -> str:
    return qualified_name.partition("/")[2] or qualified_name
