"""Checks the signed token of a launch."""

import json
import time
from contextlib import suppress
from typing import Any, cast

import jwt
import requests
from django.utils.translation import gettext as _
from jwcrypto.common import JWException
from pylti1p3.exception import LtiException
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.registration import TKeySet

from exchange_sim.worker.messages import PREFIX

from ..core import redis_client
from ..core.problems import ProblemError
from .claims import CORE, Claims, Launch, launch_of
from .client import session_for
from .failures import PlatformError, explain
from .keys import registration_of
from .models import Platform

KEY_SET_SECONDS = 5 * 60
MESSAGE_TYPES = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
# How far a system's clock may run ahead of ours.
LEEWAY_SECONDS = 5 * 60
# The library would give the expiry the same leeway as the time of issue, so `verified` checks the latter.
OPTIONS: Any = {"verify_aud": False, "verify_iat": False, "verify_nbf": False, "require": ["exp", "iat"]}


class TokenCheck(MessageLaunch[Any, Any, Any, Any]):
    """The library's checks of the signature, the expiry and the message, without its cookies and its session."""

    def __init__(self, platform: Platform, token: str) -> None:
        super().__init__(None, None, session_service=object(), cookie_service=object())
        self.platform, self.token = platform, token
        self._registration = registration_of(platform)
        self.set_auto_validation(False).set_jwt_verify_options(OPTIONS)

    def _get_request_param(self, key: str) -> str:
        return self.token

    def claims(self) -> Claims:
        return self.validate_jwt_format().validate_jwt_signature().validate_message().get_launch_data()

    def fetch_public_key(self, key_set_url: str) -> TKeySet:
        """A class that comes in at once costs one call. A key that the kept set lacks has it fetched again."""
        redis, name = redis_client.blocking(), f"{PREFIX}:lti:keys:{key_set_url}"
        with suppress(LookupError, TypeError):
            kept: TKeySet = json.loads(cast("bytes", redis.get(name)))
            if any(key["kid"] == self._jwt["header"]["kid"] for key in kept["keys"]):
                return kept
        try:
            with session_for(self.platform) as session:
                response = session.get(key_set_url)
            response.raise_for_status()
            fetched: TKeySet = response.json()
        except (requests.RequestException, PlatformError) as error:
            raise PlatformError("key_set", key_set_url) from error
        if not (isinstance(fetched, dict) and isinstance(fetched.get("keys"), list)):
            raise PlatformError("key_set", key_set_url)
        redis.set(name, json.dumps(fetched), ex=KEY_SET_SECONDS)
        return fetched


def verified(platform: Platform, token: str, nonce: str) -> Launch:
    try:
        claims = TokenCheck(platform, token).claims()
    except PlatformError as error:
        raise ProblemError("unavailable", explain(error.failure), status=502) from error
    # The library takes for granted that each part of a token has the right type.
    except (LtiException, jwt.PyJWTError, JWException, AttributeError, LookupError, TypeError, ValueError) as error:
        if isinstance(error.__cause__, jwt.ExpiredSignatureError):
            raise _mistimed(_("The learning system's message has expired.")) from error
        raise _not_valid(str(error)[:200] if isinstance(error, LtiException) else "id_token") from error
    launch, starts = launch_of(platform.pk, claims), [claims["iat"], claims.get("nbf") or 0]
    checks = {
        "nonce": claims.get("nonce") == nonce,
        "iss": claims.get("iss") == platform.issuer,
        "aud": _is_for(platform.client_id, claims),
        "iat": all(isinstance(start, int | float) for start in starts),
        "sub": bool(launch.person.sub),
        "message_type": any(claims.get(f"{CORE}message_type") == kind for kind in MESSAGE_TYPES),
    }
    if failed := [name for name, passed in checks.items() if not passed]:
        raise _not_valid(", ".join(failed))
    if max(starts) > time.time() + LEEWAY_SECONDS:
        raise _mistimed(_("The learning system's message is dated in the future."))
    if launch.deployment_id not in platform.deployments:
        why = _("The deployment ID “%s” is not registered here. An admin of the exchange can add it.")
        raise ProblemError("forbidden", why % launch.deployment_id, status=403)
    return launch


def _is_for(client_id: str, claims: Claims) -> bool:
    """A token for several tools must name ours as the one that it was issued to."""
    audience = claims.get("aud")
    if audience in (client_id, [client_id]):
        return claims.get("azp") in (None, client_id)
    return isinstance(audience, list) and client_id in audience and claims.get("azp") == client_id


def unchecked_claims(token: str) -> Claims:
    """Anyone could have written these."""
    try:
        return jwt.decode(token, options={"verify_signature": False})
    except jwt.PyJWTError:
        return {}


def enabled_platform(platform_id: int) -> Platform:
    if (platform := Platform.objects.filter(pk=platform_id).first()) is None:
        raise expired()
    if not platform.enabled:
        raise turned_off()
    return platform


def turned_off() -> ProblemError:
    why = _("This learning system is registered here, but an admin of the exchange has turned it off.")
    return ProblemError("forbidden", why, status=403)


def _mistimed(what: str) -> ProblemError:
    advice = _("Open the link again. If this keeps happening, an admin should check the clocks of both servers.")
    return ProblemError("expired", f"{what} {advice}")


def expired() -> ProblemError:
    return ProblemError(
        "expired", _("This page has expired. Go back to your learning system, and open the link again.")
    )


def _not_valid(detail: str) -> ProblemError:
    why = _("The learning system's message did not pass its checks (%s). If this happens again, tell an admin.")
    return ProblemError("forbidden", why % detail, status=403)
