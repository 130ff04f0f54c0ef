from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0009_packed_rounds"),
    ]

    operations = [
        migrations.AddField(
            model_name="round",
            name="edits",
            field=models.PositiveIntegerField(default=0),
        ),
    ]
