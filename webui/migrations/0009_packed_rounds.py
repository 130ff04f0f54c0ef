import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0008_courses"),
    ]

    operations = [
        migrations.AddField(
            model_name="checkpoint",
            name="base",
            field=models.PositiveBigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="round",
            name="deleted",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="round",
            name="packed_to",
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="round",
            name="trimmed_to",
            field=models.PositiveBigIntegerField(default=0),
        ),
        migrations.CreateModel(
            name="Block",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("table", models.CharField(max_length=10)),
                ("first", models.PositiveBigIntegerField()),
                ("last", models.PositiveBigIntegerField()),
                ("digest", models.CharField(max_length=16)),
                ("data", models.BinaryField()),
                (
                    "round",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="blocks",
                        to="exchange.round",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("round", "table", "last"), name="one_block_per_place")],
            },
        ),
    ]
